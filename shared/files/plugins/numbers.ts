/** Far above any channel or precoder, and low enough that products of a few such entries stay finite. */
const LARGEST_ENTRY = 1e60;

export function energyOf(entries: Float64Array): number {
  let energy = 0;
  for (let index = 0; index < entries.length; index++) energy += entries[index] * entries[index];
  return energy;
}

/** Names the first entry of a returned matrix that cannot be computed with, as the rest of a sentence. */
export function faultOfEntries(entries: Float64Array, cols: number): string | undefined {
  if (energyOf(entries) <= LARGEST_ENTRY ** 2) return undefined;
  const index = entries.findIndex((entry) => !(Math.abs(entry) <= LARGEST_ENTRY));
  if (index < 0) return undefined;
  return `returned ${entries[index]} in row ${Math.floor(index / 2 / cols)}, column ${(index >> 1) % cols}.`;
}
