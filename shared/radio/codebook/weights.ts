import { BitReader, BitWriter, checkPayloadLength } from './bits.js';

/** Bits of one stream's rate weight. */
export const WEIGHT_BITS = 4;
export const SMALLEST_MSE = 2 ** -(2 ** WEIGHT_BITS - 1);

/** Packs i = round(−log2 MSE), clamped to 0 … 15, for each stream. */
export function encodeWeights(mse: readonly number[]): Uint8Array {
  const writer = new BitWriter(mse.length * WEIGHT_BITS);
  for (const error of mse)
    writer.write(Math.round(-Math.log2(Math.min(Math.max(error, SMALLEST_MSE), 1))), WEIGHT_BITS);
  return writer.finish();
}

/** The weights 2^i. Throws a ProtocolError if the payload has the wrong length. */
export function decodeWeights(payload: Uint8Array, streams: number): number[] {
  checkPayloadLength('list of weights', payload, streams * WEIGHT_BITS);
  const reader = new BitReader(payload);
  const weights: number[] = [];
  for (let s = 0; s < streams; s++) weights.push(1 << reader.read(WEIGHT_BITS));
  return weights;
}
