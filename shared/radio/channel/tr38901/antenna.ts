// How a planar array answers to a direction (TR 38.901, 7.1.3 and 7.3, with polarization model 2).
import { setTurn } from '../../../numeric/turn.js';
import { wrapDeg } from './rays.js';
import type { Elements } from './settings.js';

export interface AntennaArray extends Elements {
  columns: number;
  rows: number;
  /** Of each polarization, from the vertical. */
  slantsDeg: readonly number[];
  pattern: 'sector' | 'isotropic';
}

const DEGREES = 180 / Math.PI;
const PEAK_GAIN_DBI = 8;
const BEAMWIDTH_DEG = 65;
const FRONT_TO_BACK_DB = 30;
const BACK_AMPLITUDE = 10 ** ((PEAK_GAIN_DBI - FRONT_TO_BACK_DB) / 20);

/**
 * The real numbers of one direction's response: (Fθ, Fφ) of a port in each of two polarizations, then three complex
 * phases: from one column to the next, from one row to the next, and from port 0 to the array's centre.
 */
export const RESPONSE_LENGTH = 10;
export const COLUMN_STEP = 4;
export const ROW_STEP = 6;
const TO_CENTRE = 8;

/** An upright panel with one element behind each port. */
export const SINGLE_ELEMENT = { elementsWide: 1, elementsHigh: 1, tiltDeg: 0, mechanicalTiltDeg: 0 };

const turns = new Float64Array(6);

/** Table 7.3-1, at angles from the element's boresight. */
function sectorAmplitude(acrossDeg: number, upDeg: number): number {
  const downDb = (12 / BEAMWIDTH_DEG ** 2) * (acrossDeg * acrossDeg + upDeg * upDeg);
  return downDb < FRONT_TO_BACK_DB ? Math.exp((PEAK_GAIN_DBI - downDb) * (Math.LN10 / 20)) : BACK_AMPLITUDE;
}

/** Σ cos(π(2m − n + 1)s) over n elements s cycles apart: the Chebyshev polynomial U(n − 1) of cos πs. */
function elementSum(count: number, cycles: number): number {
  if (count === 1) return 1;
  setTurn(turns, 4, cycles / 2);
  const twice = 2 * turns[4];
  let before = 1;
  let sum = twice;
  for (let n = 2; n < count; n++) {
    const next = twice * sum - before;
    before = sum;
    sum = next;
  }
  return sum;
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
  const { columns, rows, elementsWide, elementsHigh, horizontalSpacingLambda: dh, verticalSpacingLambda: dv } = array;
  const upright = array.mechanicalTiltDeg === 0;
  const directional = array.pattern === 'sector';
  const cosTilt = Math.cos(array.mechanicalTiltDeg / DEGREES);
  const sinTilt = Math.sin(array.mechanicalTiltDeg / DEGREES);
  const steeredZ = -Math.sin(array.tiltDeg / DEGREES);
  const perElement = 1 / Math.sqrt(elementsWide * elementsHigh);
  const slants = array.slantsDeg.flatMap((slantDeg) => [Math.cos(slantDeg / DEGREES), Math.sin(slantDeg / DEGREES)]);
  for (let ray = 0, at = 0; ray < count; ray++, at += RESPONSE_LENGTH) {
    const azimuthDeg = azimuthsDeg[ray] - bearingDeg;
    setTurn(turns, 0, azimuthDeg * (1 / 360));
    setTurn(turns, 2, zenithsDeg[ray] * (1 / 360));
    const cosP = turns[0];
    const sinP = turns[1];
    const cosT = turns[2];
    const sinT = turns[3];
    const y = sinT * sinP;
    const z = sinTilt * sinT * cosP + cosTilt * cosT;
    let amplitude = perElement * elementSum(elementsWide, dh * y) * elementSum(elementsHigh, dv * (z - steeredZ));
    // ψ is the angle by which the tilt turns the polarization.
    let cosPsi = 1;
    let sinPsi = 0;
    if (!upright) {
      const x = cosTilt * sinT * cosP - sinTilt * cosT;
      const level = Math.sqrt(x * x + y * y);
      if (directional) amplitude *= sectorAmplitude(Math.atan2(y, x) * DEGREES, Math.atan2(z, level) * DEGREES);
      if (level > 0) {
        cosPsi = (cosTilt * sinT - sinTilt * cosT * cosP) / level;
        sinPsi = (sinTilt * sinP) / level;
      }
    } else if (directional) amplitude *= sectorAmplitude(wrapDeg(azimuthDeg), zenithsDeg[ray] - 90);
    for (let i = 0; i < slants.length; i += 2) {
      out[at + i] = amplitude * (cosPsi * slants[i] - sinPsi * slants[i + 1]);
      out[at + i + 1] = amplitude * (sinPsi * slants[i] + cosPsi * slants[i + 1]);
    }
    const perColumn = elementsWide * dh * y;
    const perRow = elementsHigh * dv * z;
    setTurn(out, at + COLUMN_STEP, perColumn);
    setTurn(out, at + ROW_STEP, perRow);
    setTurn(out, at + TO_CENTRE, ((columns - 1) * perColumn + (rows - 1) * perRow) / 2);
  }
}
