import { z } from 'zod';
import { ACQUISITION } from '../../../../shared/network/protocol/messages.js';
import type { Medium } from '../../medium.js';
import { type Hop, type Journey, journeysOf } from '../journey.js';
import type { MessageFilter } from './filter.js';
import { MessageLog } from './log.js';
import { Replay } from './replay.js';

/** Earlier runs keep their messages while they are this few, and take this little memory together. */
const EARLIER_RUNS = 16;
const EARLIER_BYTES = 96 * 2 ** 20;

/** A capture is read from its start, so a stored run opens at this round at the latest. */
const QUICKLY_READ_ROUND = 100;

/** A report is followed for at most this many rounds. */
const LONGEST_JOURNEY = 512;

export const SEARCH = z.object({
  rounds: z.array(z.int()),
  unread: z.int().describe('The rounds whose messages are not at hand.'),
});
export type Search = z.infer<typeof SEARCH>;

/** Finds the messages of any round: in memory, where the true channel is known too, or else in the run's capture. */
export class MessageLogs {
  private readonly live = new Map<string, MessageLog>();
  private replay: Replay | undefined;
  /** One capture is read at a time, for one request after another. */
  private reading: Promise<unknown> = Promise.resolve();

  constructor(private readonly medium: Medium) {
    medium.on('message', (id, digest) => {
      const body = digest.content && 'body' in digest.content ? digest.content.body : undefined;
      if (body?.type === 'runStart' && !this.live.has(id)) {
        this.forgetOldest();

        this.live.set(id, new MessageLog(body.settings));
      }
      this.live.get(id)?.addDigest(digest);
    });
    medium.on('archive', (id) => {
      if (!medium.runs().some((run) => run.id === id)) this.live.delete(id);
      // An open capture would keep its room on the disk.
      this.reading = this.reading.then(() => this.close());
    });
  }

  /** A round with reports: the newest, if the run is in memory. */
  defaultRound(id: string): number {
    const { round, scenario } = this.medium.run(id);
    const reportsEveryRound = !scenario.scheme.startsWith('csi') && round > 0;
    return (
      this.live.get(id)?.reportRound ?? (reportsEveryRound ? Math.min(round - 1, QUICKLY_READ_ROUND) : ACQUISITION)
    );
  }

  /** Calls `use` with a log that has the round. Undefined means that there is none. */
  async withRound<Answer>(id: string, round: number, use: (log: MessageLog) => Answer): Promise<Answer | undefined> {
    const run = this.medium.run(id);
    const live = this.live.get(id);
    if (live?.has(round)) return use(live);
    // Reading a large capture to its end, only to find no such round, can take a minute.
    if (live?.endsBefore(round)) return undefined;
    if (!run.finishedAt || (run.state === 'done' && round > run.round + 1)) return undefined;
    const answer = this.reading.then(async () => {
      const log = await this.replayThrough(id, round);
      return log?.has(round) ? use(log) : undefined;
    });
    this.reading = answer.catch(() => {});
    return answer;
  }

  /** Those of the rounds from `first` to `last` in which such a message was sent. */
  async search(id: string, [first, last]: readonly [number, number], filter: MessageFilter): Promise<Search> {
    const found: Search = { rounds: [], unread: 0 };
    for (let round = first; round <= Math.min(last, this.medium.run(id).round); round++) {
      const has = await this.withRound(id, round, (log) => log.hasAny(round, filter));
      if (has) found.rounds.push(round);
      if (has === undefined) found.unread++;
    }
    return found;
  }

  /** Of one UE's reports in these rounds. It reads on until all have ended, or the messages do. */
  async journeys(id: string, ue: number, rounds: readonly [number, number], bs?: number): Promise<Journey[]> {
    const [first, last] = rounds;
    const hops: Hop[] = [];
    let settings: MessageLog['settings'] | undefined;
    for (let round = first, ahead = 1; ; round++) {
      const more = await this.withRound(id, round, (log) => {
        settings = log.settings;
        return log.hops(round, ue);
      });
      for (const hop of more ?? []) hops.push(hop);
      if (more && round < last + ahead) continue;
      const journeys = settings ? journeysOf(hops, settings, rounds, bs) : [];
      // A lost CSI report is sent again, and lost precoders can be followed by others on the same report.
      const ended = ({ outcome }: Journey): boolean => outcome !== 'open' && (outcome !== 'dropped' || ahead >= 32);
      if (!more || ahead >= LONGEST_JOURNEY || journeys.every(ended)) return journeys;
      ahead *= 2;
    }
  }

  /** A recent round whose report from this UE has come to an end everywhere, or else the default round. */
  async settledRound(id: string, ue: number): Promise<number> {
    const newest = this.defaultRound(id);
    for (let back = 0; back <= LONGEST_JOURNEY; back = 2 * back || 1) {
      const round = Math.max(newest - back, ACQUISITION);
      const journeys = await this.journeys(id, ue, [round, round]);
      if (journeys.length > 0 && journeys.every(({ outcome }) => outcome !== 'open')) return round;
      if (round === ACQUISITION) break;
    }
    return newest;
  }

  close(): void {
    this.replay?.close();
    this.replay = undefined;
  }

  private async replayThrough(id: string, round: number): Promise<MessageLog | undefined> {
    const capture = await this.medium.capture(id);
    if (!capture) return undefined;
    if (this.replay?.path !== capture.path || this.replay.hasPassed(round)) this.close();
    this.replay ??= new Replay(capture.path);
    const { replay } = this;
    await replay.readThrough(round);
    return replay.log;
  }

  private forgetOldest(): void {
    let bytes = 0;
    for (const [age, [id, log]] of [...this.live].reverse().entries()) {
      bytes += log.bytes;
      if (age >= EARLIER_RUNS || bytes > EARLIER_BYTES) this.live.delete(id);
    }
  }
}
