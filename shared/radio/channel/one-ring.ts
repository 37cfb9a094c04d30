import type { Scenario } from '../../files/scenario/schema/types.js';
import { kernels } from '../../numeric/linalg/kernels.js';
import { type Matrix, zeros } from '../../numeric/linalg/matrix.js';
import { begin, copyOut, place, reserve, rewind, SIZE } from '../../numeric/linalg/workspace.js';
import { randomStream } from '../../numeric/random/index.js';
import { distanceM } from './layout.js';
import type { ChannelSample, Layout } from './types.js';

const LIGHT_SPEED_MPS = 299_792_458;
export const SHORTEST_DISTANCE_M = 10;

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
}

/** The largest Doppler shift, f_D = v·f_c/c. */
export function dopplerHz(speedKmh: number, carrierGhz: number): number {
  return ((speedKmh / 3.6) * carrierGhz * 1e9) / LIGHT_SPEED_MPS;
}

function setTurn({ data }: Matrix, index: number, radians: number): void {
  data[2 * index] = Math.cos(radians);
  data[2 * index + 1] = Math.sin(radians);
}

/** Each link has its own stream, and no draw depends on the antennas, the spread or the speed. */
function drawPaths(scenario: Scenario, layout: Layout, bs: number, ue: number): Paths {
  const { seed, drop, channel } = scenario;
  const site = layout.bs[bs];
  const position = layout.ue[ue];
  const bearing = Math.atan2(position[1] - site[1], position[0] - site[0]);
  const halfWidth = (channel.halfWidthDeg * Math.PI) / 180;
  const distance = Math.max(distanceM(site, position), SHORTEST_DISTANCE_M);
  const lossDb = channel.lossAt1mDb + 10 * channel.lossExponent * Math.log10(distance);
  const fastest = 2 * Math.PI * dopplerHz(scenario.ue.speedKmh, channel.carrierGhz);
  const heading = fastest > 0 ? 2 * Math.PI * randomStream(seed, drop, 'heading', ue, 0).uniform() : 0;

  const count = channel.paths;
  const paths: Paths = {
    gains: zeros(1, count),
    ueSteps: zeros(1, count),
    bsSteps: zeros(1, count),
    radiansPerSecond: [],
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

/** One BS's links at one instant, as (K·N) × M. The steering vectors cost less to rebuild than the sum itself. */
function sumPaths(links: readonly Paths[], { bs, ue, channel }: Scenario, timeS: number): Matrix {
  const count = channel.paths;
  const turns = zeros(1, count);
  begin();
  const out = reserve(links.length * ue.antennas * bs.antennas);
  const scratch = reserve(count * (ue.antennas + (bs.antennas >> 1) + 1));
  const free = reserve(0);
  for (let k = 0; k < links.length; k++) {
    const { gains, ueSteps, bsSteps, radiansPerSecond } = links[k];
    const moving = radiansPerSecond.length > 0;
    for (let path = 0; path < count; path++) {
      if (moving) setTurn(turns, path, radiansPerSecond[path] * timeS);
      else turns.data[2 * path] = 1;
    }
    const block = out + k * ue.antennas * bs.antennas * SIZE;
    // biome-ignore format: sizes, then operands
    kernels.sumPaths(
      block, ue.antennas, bs.antennas, count,
      place(gains), place(turns), place(ueSteps), place(bsSteps), scratch,
    );
    rewind(free);
  }
  return copyOut(out, links.length * ue.antennas, bs.antennas);
}

/**
 * H(t) = √(gain/P)·Σp αp·exp(2πj·f_D·cos(φp − ψ)·t)·a_N(φp)·a_M(θp)ᴴ on every link, with a_n(x)[i] = exp(jπ·i·sin x).
 * θp is uniform around the UE's bearing, and φp and the UE's heading ψ are uniform on the circle.
 */
export function drawOneRing(scenario: Scenario, layout: Layout): (timeS: number) => ChannelSample {
  const cells = layout.bs.map((_, bs) => layout.ue.map((_, ue) => drawPaths(scenario, layout, bs, ue)));
  return (timeS) => cells.map((links) => sumPaths(links, scenario, timeS));
}
