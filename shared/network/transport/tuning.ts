// Settings of V8 that change no result. Its flags differ between versions, so they are set only for the one on which
// they were measured.
import { setFlagsFromString } from 'node:v8';

const MEASURED = process.versions.v8.startsWith('11.3.');

/**
 * Frames and matrices count toward the heap's limit, so a small heap would be collected in full every few rounds.
 * This changes the whole process, so the library leaves it to commands.
 */
export function collectLessOften(): void {
  if (MEASURED) setFlagsFromString('--heap-growing-percent=400');
}

/** Compiling would be a fifth of a sweep of some seconds. Inlining less halves that. */
export function tuneForSweeps(): void {
  collectLessOften();
  if (!MEASURED) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling');
}

/** A collection waits for its helper threads, which get no core while the nodes are at work. */
const COLLECT_ALONE = '--no-parallel-scavenge';

/** For a medium under the wall clock. Like `collectLessOften`, it changes the whole process. */
export function collectAlone(): void {
  if (MEASURED) setFlagsFromString(COLLECT_ALONE);
}

/**
 * A node calls most functions once a round, so V8 would leave them unoptimized for thousands of rounds. Compiling them
 * sooner does not pay in a short run. Under the wall clock it must be over within the rehearsal, so it is also kept small.
 */
export function nodeFlags(rounds: number, clock: 'virtual' | 'wall'): string[] {
  if (!MEASURED) return [];
  if (clock === 'wall') return ['--interrupt-budget=3000', '--no-turbo-inlining', COLLECT_ALONE];
  return rounds >= 500 ? ['--interrupt-budget=8000'] : [];
}
