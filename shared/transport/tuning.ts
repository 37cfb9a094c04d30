// Settings of V8 for processes that this package owns. They change no result. V8's flags differ between its versions,
// so they are set only for the one on which they were measured.
import { setFlagsFromString } from 'node:v8';

function setFlag(flag: string): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(flag);
}

/** A node runs most of its functions once a round, so V8 would leave them unoptimized for thousands of rounds. */
export function optimizeSooner(): void {
  setFlag('--interrupt-budget=8000');
}

/** Frames count toward the heap's limit, so a medium with a small heap would collect it in full every 40 rounds. */
export function collectLessOften(): void {
  setFlag('--heap-growing-percent=400');
}
