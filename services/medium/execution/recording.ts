import { messageOf } from '../../../shared/errors.js';
import { type CaptureWriter, openCapture } from '../../../shared/files/capture/writer.js';
import type { MessageRecord } from '../../../shared/files/result/observer.js';
import type { RoundResult } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { roundName } from '../../../shared/network/protocol/messages.js';

/** The capture of a stored run. It ends early, rather than fill the disk or fail the run. */
export class Recording {
  /** Why it ends early, if it does. */
  cut: string | undefined;
  private writer: CaptureWriter | undefined;

  constructor(
    path: string,
    scenario: Scenario,
    private readonly limitMb: number,
  ) {
    this.attempt(() => {
      this.writer = openCapture(path, { scenario });
    });
  }

  addMessage(record: MessageRecord): void {
    this.writer?.onMessage(record);
    // Whole rounds are preferred, but one round of a large network can take gigabytes.
    if (this.writer && this.writer.bytes >= 2 * this.limitMb * 1e6) {
      this.abandon(`It ends partway through ${roundName(record.round)}, at twice ${this.limitName}.`);
    }
  }

  addRound(round: RoundResult, isLast: boolean): void {
    this.writer?.onRound(round);
    if (!isLast && this.flush() >= this.limitMb * 1e6) {
      this.abandon(`It ends after round ${round.round}, at ${this.limitName}.`);
    }
  }

  flush(): number {
    return this.writer?.flush() ?? -1;
  }

  close(finalScenario: Scenario): void {
    this.attempt(() => this.writer?.close(finalScenario));
  }

  abandon(why: string): void {
    this.writer?.cut();
    this.writer = undefined;
    this.cut ??= why;
  }

  private get limitName(): string {
    return `the medium's --capture-limit of ${this.limitMb} MB`;
  }

  private attempt(act: () => void): void {
    try {
      act();
    } catch (error) {
      this.cut = messageOf(error);
    }
  }
}
