// Power-weighted RMS spreads over the rays of a link, without antennas.
import type { Rays } from '../../../../shared/radio/channel/tr38901/rays.js';

class Moments {
  private weight = 0;
  private sum = 0;
  private squares = 0;

  add(weight: number, value: number): void {
    this.weight += weight;
    this.sum += weight * value;
    this.squares += weight * value * value;
  }

  get deviation(): number {
    return Math.sqrt(Math.max(this.squares / this.weight - (this.sum / this.weight) ** 2, 0));
  }
}

export function delaySpreadS({ taps, power }: Rays): number {
  const moments = new Moments();
  let ray = 0;
  for (const { end, delayS } of taps) for (; ray < end; ray++) moments.add(power[ray], delayS);
  return moments.deviation;
}

/** The smallest over all the places at which the circle can be cut (TR 25.996, annex A). */
export function angleSpreadDeg({ count, power }: Rays, anglesDeg: Float64Array): number {
  const ascending = Array.from({ length: count }, (_, ray) => ray).sort((a, b) => anglesDeg[a] - anglesDeg[b]);
  const moments = new Moments();
  for (const ray of ascending) moments.add(power[ray], anglesDeg[ray]);
  let smallest = Infinity;
  for (const ray of ascending) {
    moments.add(-power[ray], anglesDeg[ray]);
    moments.add(power[ray], anglesDeg[ray] + 360);
    smallest = Math.min(smallest, moments.deviation);
  }
  return smallest;
}
