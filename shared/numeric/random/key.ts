import { createHash } from 'node:crypto';

/** A 48-bit key that a node can use in place of the seed. The channel cannot be drawn from it. */
export function deriveKey(seed: number, drop: number, purpose: string): number {
  return createHash('sha256').update(`${seed}/${drop}/${purpose}`).digest().readUIntBE(0, 6);
}
