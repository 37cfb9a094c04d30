// How a planar array answers to a direction (TR 38.901, 7.1.3 and 7.3, with polarization model 2).
import { type Address, kernels } from '../../../numeric/linalg/kernels.js';
import { begin, reals, reserve } from '../../../numeric/linalg/workspace.js';
import { setTurn } from '../../../numeric/turn.js';
import { NEPERS_PER_DB } from './rays.js';
import type { Elements } from './settings.js';

export interface AntennaArray extends Elements {
  columns: number;
  rows: number;
  /** Of each polarization, from the vertical. */
  slantsDeg: readonly number[];
  pattern: 'sector' | 'isotropic';
}

// The element of a sector (table 7.3-1): 3 dB down at half its beamwidth of 65°.
const PEAK_GAIN_DBI = 8;
const FALL_DB_PER_DEG2 = 12 / 65 ** 2;
const FRONT_TO_BACK_DB = 30;

/**
 * The real numbers of one direction's response: (Fθ, Fφ) of a port in each of two polarizations, then three complex
 * phases: from one column to the next, from one row to the next, and from port 0 to the array's centre.
 */
export const RESPONSE_LENGTH = 10;
export const COLUMN_STEP = 4;
export const ROW_STEP = 6;

/** An upright panel with one element behind each port. */
export const SINGLE_ELEMENT = { elementsWide: 1, elementsHigh: 1, tiltDeg: 0, mechanicalTiltDeg: 0 };

function placeReals(values: Float64Array, count: number): Address {
  const address = reserve(Math.ceil(count / 2));
  reals().set(values.subarray(0, count), address >> 3);
  return address;
}

/**
 * Writes the responses to `count` directions. Columns run along the array's own +y and rows upwards. A port's phase
 * refers to the centre of its elements, so its field is real.
 */
export function respond(
  out: Float64Array,
  array: AntennaArray,
  bearingDeg: number,
  { azimuthsDeg, zenithsDeg, count }: { azimuthsDeg: Float64Array; zenithsDeg: Float64Array; count: number },
): void {
  const { slantsDeg } = array;
  begin();
  const responses = reserve(((count + 1) * RESPONSE_LENGTH) / 2);
  const slants = reserve(slantsDeg.length);
  for (let i = 0; i < slantsDeg.length; i++) setTurn(reals(), (slants >> 3) + 2 * i, slantsDeg[i] / 360);
  // biome-ignore format: one group of operands a line
  kernels.arrayResponses(
    responses, placeReals(azimuthsDeg, count), placeReals(zenithsDeg, count), count,
    bearingDeg, array.mechanicalTiltDeg, array.tiltDeg,
    array.columns, array.elementsWide, array.horizontalSpacingLambda,
    array.rows, array.elementsHigh, array.verticalSpacingLambda,
    slants, slantsDeg.length,
    PEAK_GAIN_DBI * NEPERS_PER_DB, array.pattern === 'sector' ? FALL_DB_PER_DEG2 * NEPERS_PER_DB : 0, FRONT_TO_BACK_DB * NEPERS_PER_DB,
  );
  out.set(reals().subarray(responses >> 3, (responses >> 3) + count * RESPONSE_LENGTH));
}
