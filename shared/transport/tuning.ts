import { setFlagsFromString } from 'node:v8';

/**
 * Frames count toward the heap's limit, so a medium with a small heap would collect it in full every 40 rounds.
 * This changes the whole process, so the library leaves it to commands. V8's flags differ between its versions, and it
 * is set only for the one on which it was measured.
 */
export function collectLessOften(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--heap-growing-percent=400');
}
