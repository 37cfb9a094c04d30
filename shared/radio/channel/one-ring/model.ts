import { kernels } from '../../../numeric/linalg/kernels.js';
import { type Matrix, zeros } from '../../../numeric/linalg/matrix.js';
import { begin, copyOut, place, reserve, rewind, SIZE } from '../../../numeric/linalg/workspace.js';
import { randomStream } from '../../../numeric/random/index.js';
import { dopplerHz } from '../../../units.js';
import { rememberLast, subbandOffsetsHz } from '../sampling.js';
import type { Draw, Layout, NetworkSettings } from '../types.js';
import { distanceM, drawLayout } from './layout.js';
import { DEFAULT_DELAY_SPREAD_NS, type OneRingSettings, SHORTEST_DISTANCE_M } from './settings.js';

type Settings = NetworkSettings & OneRingSettings;

/** The P paths of one link. Each matrix is one row of P entries. */
interface Paths {
  /** √(gain/P)·α at time 0. */
  gains: Matrix;
  /** exp(jπ sin φ), the step from one UE antenna to the next. */
  ueSteps: Matrix;
  /** exp(−jπ sin θ), the conjugated step from one BS antenna to the next. */
  bsSteps: Matrix;
  /** 2π·f_D·cos(φ − ψ). Empty for a UE that stands still. */
  radiansPerSecond: number[];
  /** −2π·τ. Empty on one subband, whose centre is the carrier. */
  radiansPerHz: number[];
}

function setTurn({ data }: Matrix, index: number, radians: number): void {
  data[2 * index] = Math.cos(radians);
  data[2 * index + 1] = Math.sin(radians);
}

function drawDelays({ seed, drop, channel }: Settings, bs: number, ue: number): number[] {
  const random = randomStream(seed, drop, 'delays', ue, bs);
  const meanS = 1e-9 * (channel.delaySpreadNs ?? DEFAULT_DELAY_SPREAD_NS);
  return Array.from({ length: channel.paths }, () => 2 * Math.PI * meanS * Math.log(1 - random.uniform()));
}

/** Each link has its own streams, and no draw depends on the antennas, the band, the spreads or the speed. */
function drawPaths(settings: Settings, layout: Layout, bs: number, ue: number): Paths {
  const { seed, drop, channel } = settings;
  const site = layout.bs[bs];
  const position = layout.ue[ue];
  const bearing = Math.atan2(position[1] - site[1], position[0] - site[0]);
  const halfWidth = (channel.halfWidthDeg * Math.PI) / 180;
  const distance = Math.max(distanceM(site, position), SHORTEST_DISTANCE_M);
  const lossDb = channel.lossAt1mDb + 10 * channel.lossExponent * Math.log10(distance);
  const fastest = 2 * Math.PI * dopplerHz(settings.ue.speedKmh, channel.carrierGhz);
  const heading = fastest > 0 ? 2 * Math.PI * randomStream(seed, drop, 'heading', ue, 0).uniform() : 0;

  const count = channel.paths;
  const paths: Paths = {
    gains: zeros(1, count),
    ueSteps: zeros(1, count),
    bsSteps: zeros(1, count),
    radiansPerSecond: [],
    radiansPerHz: (settings.band?.subbands ?? 1) > 1 ? drawDelays(settings, bs, ue) : [],
  };
  const random = randomStream(seed, drop, 'paths', ue, bs);
  random.addNoise(paths.gains, 10 ** (-lossDb / 10) / count);
  for (let path = 0; path < count; path++) {
    const departure = bearing + halfWidth * (2 * random.uniform() - 1);
    const arrival = 2 * Math.PI * random.uniform();
    setTurn(paths.bsSteps, path, -Math.PI * Math.sin(departure));
    setTurn(paths.ueSteps, path, Math.PI * Math.sin(arrival));
    if (fastest > 0) paths.radiansPerSecond.push(fastest * Math.cos(arrival - heading));
  }
  return paths;
}

/** One BS's links at one instant, as (K·F·N) × M. The steering vectors cost less to rebuild than the sum itself. */
function sumPaths(links: readonly Paths[], { bs, ue, band, channel }: Settings, timeS: number): Matrix {
  const count = channel.paths;
  const offsetsHz = subbandOffsetsHz(band);
  const turns = zeros(1, count);
  const rows = links.length * offsetsHz.length * ue.antennas;
  begin();
  const out = reserve(rows * bs.antennas);
  const scratch = reserve(count * (ue.antennas + (bs.antennas >> 1) + 1));
  const free = reserve(0);
  let block = out;
  for (const { gains, ueSteps, bsSteps, radiansPerSecond, radiansPerHz } of links) {
    const moving = radiansPerSecond.length > 0;
    for (const offsetHz of offsetsHz) {
      for (let path = 0; path < count; path++) {
        const moved = moving ? radiansPerSecond[path] * timeS : 0;
        if (radiansPerHz.length > 0) setTurn(turns, path, moved + radiansPerHz[path] * offsetHz);
        else if (moving) setTurn(turns, path, moved);
        else turns.data[2 * path] = 1;
      }
      // biome-ignore format: sizes, then operands
      kernels.sumPaths(
        block, ue.antennas, bs.antennas, count,
        place(gains), place(turns), place(ueSteps), place(bsSteps), scratch,
      );
      rewind(free);
      block += ue.antennas * bs.antennas * SIZE;
    }
  }
  return copyOut(out, rows, bs.antennas);
}

/**
 * H(t, f) = √(gain/P)·Σp αp·exp(2πj·(f_D·cos(φp − ψ)·t − f·τp))·a_N(φp)·a_M(θp)ᴴ on every link, with
 * a_n(x)[i] = exp(jπ·i·sin x). θp is uniform around the UE's bearing, φp and the UE's heading ψ are uniform on the
 * circle, and τp is exponential. The nearest BS serves.
 */
export function drawOneRing(settings: Settings): Draw {
  const layout = drawLayout(settings);
  const cells = layout.bs.map((_, bs) => layout.ue.map((_, ue) => drawPaths(settings, layout, bs, ue)));
  const sample = rememberLast((timeS) => cells.map((links) => sumPaths(links, settings, timeS)));
  return {
    merit: (bs, ue) => -distanceM(layout.bs[bs], layout.ue[ue]),
    layout,
    at: (timeNs) => sample(settings.ue.speedKmh > 0 ? timeNs / 1e9 : 0),
  };
}
