// How far a run has come. It is driven by the run's own events, since a run in this process leaves no time for timers.
import type { RunObserver } from '../../../shared/files/result/observer.js';
import { rehearsalText } from '../../../shared/files/result/rehearsal.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';

const TERMINAL_EVERY_MS = 200;
const LOG_EVERY_MS = 10_000;
/** A shorter wait is not worth an estimate. */
const ESTIMATE_FROM_MS = 2000;
const CLEAR_LINE = '\r\x1b[K';

export interface RunProgress extends Required<Pick<RunObserver, 'onRehearsal' | 'onMessage' | 'onRound'>> {
  close(): void;
}

interface Output {
  isTTY?: boolean;
  write(text: string): unknown;
}

function duration(ms: number): string {
  const seconds = Math.round(ms / 1e3);
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * On a terminal, one line that is rewritten in place. The cursor stays at its start, so a log entry replaces it.
 * Elsewhere a line every ten seconds, and so none for a short run.
 */
export function showRunProgress(
  { rounds, ue, precoding, timing }: Scenario,
  output: Output = process.stderr,
  now: () => number = () => performance.now(),
): RunProgress {
  let shownMs = now();
  let firstRoundMs: number | undefined;
  const reported = new Set<number>();
  const show = (text: string): void => {
    if (now() < shownMs + (output.isTTY ? TERMINAL_EVERY_MS : LOG_EVERY_MS)) return;
    shownMs = now();
    output.write(output.isTTY ? `${CLEAR_LINE}${text}\r` : `${text}\n`);
  };
  if (output.isTTY) output.write(`${CLEAR_LINE}Starting${timing.clock === 'wall' ? ' and rehearsing' : ''}…\r`);
  return {
    onRehearsal(rehearsal, slowdown) {
      output.write(`${output.isTTY ? CLEAR_LINE : ''}${rehearsalText(rehearsal, slowdown)}\n`);
    },
    onMessage({ round, message: { body } }) {
      if (round !== ACQUISITION) return;
      if (body.type === 'reception') show('Acquisition: pilots');
      if (body.type === 'report') show(`Acquisition: report ${reported.add(body.ue).size} of ${ue.count}`);
      if (body.type === 'iteration') show(`Acquisition: iteration ${body.id.step + 1} of ${precoding.csiIterations}`);
    },
    onRound({ round, sumRate }) {
      firstRoundMs ??= now();
      const leftMs = round === 0 ? 0 : ((now() - firstRoundMs) / round) * (rounds - round);
      const left = leftMs >= ESTIMATE_FROM_MS ? `, about ${duration(leftMs)} left` : '';
      show(`Round ${round} of ${rounds}: ${sumRate.toFixed(2)} bit/s/Hz${left}`);
    },
    close() {
      if (output.isTTY) output.write(CLEAR_LINE);
    },
  };
}
