import { printable, TICK_FORMAT } from './page.js';
import type { PlotAxis } from './types.js';

export function fits(value: number, axis: PlotAxis): boolean {
  return Number.isFinite(value) && (!axis.log || value > 0);
}

export function shows({ domain }: PlotAxis, value: number | string | null): boolean {
  return typeof value !== 'number' || !domain || (value >= domain[0] && value <= domain[1]);
}

/** 1, 2 and 5 in each decade, or only the decades if there are many. Less than a decade is left to Vega. */
function logTicks(values: number[]): number[] | undefined {
  const exponents = values.filter((value) => value > 0).map(Math.log10);
  const low = exponents.reduce((a, b) => Math.min(a, b), Infinity);
  const high = exponents.reduce((a, b) => Math.max(a, b), -Infinity);
  if (high - low < 1) return undefined;
  const steps = high - low > 2.5 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: Math.ceil(high) - Math.floor(low) + 1 }, (_, index) => Math.floor(low) + index);
  return decades.flatMap((decade) => steps.map((step) => Number(`${step}e${decade}`)));
}

export function numericAxis(axis: PlotAxis, values: number[], nice: boolean, small: boolean) {
  const whole = values.every(Number.isInteger) && !axis.log;
  const ticks = axis.ticks ?? (axis.log ? logTicks(axis.domain ?? values) : undefined);
  return {
    type: 'quantitative',
    scale: {
      ...(axis.log ? ({ type: 'log' } as const) : { zero: false }),
      nice: nice && !axis.domain,
      domain: axis.domain,
    },
    axis: {
      title: printable(axis.title),
      values: ticks,
      tickCount: ticks?.length ?? (small ? 5 : 8),
      tickMinStep: whole && !axis.domain ? 1 : undefined,
      labelFlush: false,
      format: TICK_FORMAT,
    },
  } as const;
}

export function categoryAxis(axis: PlotAxis, values: (number | string)[], small: boolean) {
  const domain = [...new Set(values.map(String))];
  const crowded = domain.length * Math.max(...domain.map((name) => name.length)) > (small ? 30 : 64);
  return {
    type: 'ordinal',
    scale: { type: 'point', domain, padding: 0.5 },
    axis: { title: printable(axis.title), labelAngle: crowded ? -35 : 0, grid: true },
  } as const;
}
