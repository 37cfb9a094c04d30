// From a link's rays to its matrices (TR 38.901, 7.5 steps 11 and 12).
import { kernels } from '../../../numeric/linalg/kernels.js';
import { type Matrix, matrixOf } from '../../../numeric/linalg/matrix.js';
import { begin, copyInto, place, reserve } from '../../../numeric/linalg/workspace.js';
import { setTurn } from '../../../numeric/turn.js';
import { type AntennaArray, COLUMN_STEP, RESPONSE_LENGTH, respond } from './antenna.js';
import { MAX_RAYS, type Rays } from './rays.js';

/** For each of the UE's polarizations the complex (θ, φ) that it takes from the BS, then its column and row steps. */
const ARRIVAL_LENGTH = 12;

export interface Receiver {
  array: AntennaArray;
  bearingDeg: number;
  headingDeg: number;
  /** How far it has gone along its heading. */
  travelledWavelengths: number;
}

function firstRows(data: Float64Array, rows: number, length: number): Matrix {
  return matrixOf(rows, length / 2, data.subarray(0, rows * length));
}

/**
 * H(f)[u, s] = gain·Σ √power·(F_uᵀ M F_s)·exp(2πj(νt − f·delay)) over the rays, for UE port u and BS port s. Call
 * `arrive` once for a link, then `depart` for each sector, and then ask for that sector's values.
 */
export class LinkSum {
  private readonly responses = new Float64Array(MAX_RAYS * RESPONSE_LENGTH);
  private readonly arrivals = new Float64Array(MAX_RAYS * ARRIVAL_LENGTH);
  private readonly turns = new Float64Array(6);
  /** A row for each tap: where it ends, and its phase on each subband up to the middle one. */
  private readonly taps: Float64Array;
  private readonly tapLength: number;
  private ue!: AntennaArray;
  private bs!: AntennaArray;

  /** `offsetsHz` must be symmetric about the carrier. */
  constructor(
    private readonly rays: Rays,
    private readonly offsetsHz: readonly number[],
  ) {
    this.tapLength = 2 + 2 * Math.ceil(offsetsHz.length / 2);
    this.taps = new Float64Array(MAX_RAYS * this.tapLength);
  }

  arrive(gainDb: number, { array, bearingDeg, headingDeg, travelledWavelengths }: Receiver): void {
    const { responses, arrivals, turns } = this;
    const { count, power, aoa, zoa, coupling: m } = this.rays;
    const gain = 10 ** (gainDb / 20);
    const polarizations = array.slantsDeg.length;
    this.ue = array;
    respond(responses, array, bearingDeg, { azimuthsDeg: aoa, zenithsDeg: zoa, count });
    for (let ray = 0; ray < count; ray++) {
      let re = gain * Math.sqrt(power[ray]);
      let im = 0;
      if (travelledWavelengths !== 0) {
        setTurn(turns, 0, (aoa[ray] - headingDeg) / 360);
        setTurn(turns, 2, zoa[ray] / 360);
        setTurn(turns, 4, travelledWavelengths * turns[0] * turns[3]);
        im = re * turns[5];
        re *= turns[4];
      }
      const from = ray * RESPONSE_LENGTH;
      const to = ray * ARRIVAL_LENGTH;
      for (let polarization = 0; polarization < polarizations; polarization++) {
        const theta = responses[from + 2 * polarization];
        const phi = responses[from + 2 * polarization + 1];
        for (let part = 0; part < 4; part += 2) {
          const x = theta * m[8 * ray + part] + phi * m[8 * ray + part + 4];
          const y = theta * m[8 * ray + part + 1] + phi * m[8 * ray + part + 5];
          arrivals[to + 4 * polarization + part] = x * re - y * im;
          arrivals[to + 4 * polarization + part + 1] = x * im + y * re;
        }
      }
      for (let i = 0; i < 4; i++) arrivals[to + 8 + i] = responses[from + COLUMN_STEP + i];
    }
    this.turnTaps();
  }

  private turnTaps(): void {
    const { taps, tapLength, offsetsHz } = this;
    this.rays.taps.forEach(({ end, delayS }, tap) => {
      taps[tap * tapLength] = end;
      for (let i = 0; 2 * i < offsetsHz.length; i++) setTurn(taps, tap * tapLength + 2 + 2 * i, -offsetsHz[i] * delayS);
    });
  }

  depart(array: AntennaArray, bearingDeg: number): void {
    const { count, aod, zod } = this.rays;
    this.bs = array;
    respond(this.responses, array, bearingDeg, { azimuthsDeg: aod, zenithsDeg: zod, count });
  }

  /** The power from BS port 0, summed over the rays and averaged over the UE's ports: the RSRP of a unit power. */
  couplingGain(): number {
    const { responses, arrivals } = this;
    const polarizations = this.ue.slantsDeg.length;
    let sum = 0;
    for (let ray = 0; ray < this.rays.count; ray++) {
      const theta = responses[ray * RESPONSE_LENGTH];
      const phi = responses[ray * RESPONSE_LENGTH + 1];
      for (let polarization = 0; polarization < polarizations; polarization++) {
        const at = ray * ARRIVAL_LENGTH + 4 * polarization;
        const re = arrivals[at] * theta + arrivals[at + 2] * phi;
        const im = arrivals[at + 1] * theta + arrivals[at + 3] * phi;
        sum += re * re + im * im;
      }
    }
    return sum / polarizations;
  }

  /** Writes the (F·N) × M channel. */
  sumInto(channel: Matrix): void {
    const { ue, bs, offsetsHz } = this;
    const { count, taps } = this.rays;
    const entries = (channel.rows / offsetsHz.length) * channel.cols;
    begin();
    const out = reserve(channel.rows * channel.cols);
    // biome-ignore format: one operand a line
    kernels.sumRays(
      out, offsetsHz.length,
      place(firstRows(this.taps, taps.length, this.tapLength)), taps.length,
      place(firstRows(this.arrivals, count, ARRIVAL_LENGTH)), ue.slantsDeg.length, ue.columns, ue.rows,
      place(firstRows(this.responses, count, RESPONSE_LENGTH)), bs.slantsDeg.length, bs.columns, bs.rows,
      reserve(taps.length * entries + count * (2 * (channel.rows / offsetsHz.length) + channel.cols)),
    );
    copyInto(channel, out);
  }
}
