import { type Matrix, rowBlock, stackRows } from '../../numeric/linalg/index.js';
import { type KnownChannels, matchedFilter, mmsePrecoders } from './precoders.js';

/** The MMSE precoders with ν at its floor, and then an equal share of the power for each stream. */
export function zeroForcingPrecoders(known: readonly KnownChannels[], antennas: number, powerW: number): Matrix {
  const directions = mmsePrecoders(known, antennas, Number.POSITIVE_INFINITY);
  const { rows } = directions;
  const streams = Array.from({ length: rows }, (_, row) => matchedFilter(rowBlock(directions, row, 1), powerW / rows));
  return stackRows(streams, antennas);
}
