import { counted, grouped } from '../../shared/files/scenario/schema/wording.js';
import type { SweepProgress } from './types.js';

const REDRAW_MS = 100;
/** In a log, lines come ever more rarely: after as long again as the sweep has run, within these limits. */
const FIRST_LINE_MS = 2000;
const LONGEST_SILENCE_MS = 60_000;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

export interface ProgressView {
  update(progress: SweepProgress): void;
  /** Prints a line of its own without tearing the bar. */
  notice(message: string): void;
  /** Removes the bar. */
  close(): void;
}

export function formatDuration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${Math.max(1, seconds)} s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

function describeProgress({ doneDrops, totalDrops, elapsedMs, remainingMs }: SweepProgress): string {
  const done = `${grouped(doneDrops)} of ${counted(totalDrops, 'drop')}`;
  if (doneDrops === totalDrops) return `${done} in ${formatDuration(elapsedMs)}`;
  const share = `${done} (${Math.floor((100 * doneDrops) / totalDrops)} %)`;
  return remainingMs === null ? share : `${share}, about ${formatDuration(remainingMs)} left`;
}

/** A bar on a terminal, and plain lines anywhere else. */
export function showProgress(stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY' | 'columns'>): ProgressView {
  const terminal = stream.isTTY && process.env.TERM !== 'dumb';
  let dueMs = terminal ? 0 : FIRST_LINE_MS;
  let started = false;
  let bar = '';

  function notice(message: string): void {
    stream.write(`${bar && CLEAR_LINE}${message}\n${bar}`);
  }

  function close(): void {
    if (bar) stream.write(CLEAR_LINE);
    bar = '';
  }

  function update(progress: SweepProgress): void {
    const { doneDrops, totalDrops, resumedDrops, elapsedMs } = progress;
    if (!started && resumedDrops > 0) notice(`Resuming with ${counted(resumedDrops, 'drop')} from the checkpoint.`);
    started = true;
    if (doneDrops === totalDrops) {
      close();
      if (resumedDrops < totalDrops) notice(describeProgress(progress));
    } else if (elapsedMs >= dueMs && terminal) {
      const filled = '█'.repeat(Math.floor((BAR_WIDTH * doneDrops) / totalDrops));
      bar = `${filled.padEnd(BAR_WIDTH, '░')} ${describeProgress(progress)}`.slice(0, (stream.columns || 80) - 1);
      stream.write(CLEAR_LINE + bar);
      dueMs = elapsedMs + REDRAW_MS;
    } else if (elapsedMs >= dueMs) {
      notice(describeProgress(progress));
      dueMs = elapsedMs + Math.min(elapsedMs, LONGEST_SILENCE_MS);
    }
  }

  return { update, notice, close };
}
