import { bandwidthMhzOf } from '../../shared/files/scenario/schema/derived.js';
import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import { clipped } from '../../shared/files/scenario/schema/wording.js';
import { ACQUISITION } from '../../shared/network/protocol/messages.js';

const WHOLE = new Intl.NumberFormat('en-US');
const PREFIXES = ['', 'k', 'M', 'G', 'T'];

export function whole(count: number): string {
  return WHOLE.format(count);
}

/** Three significant digits and an SI prefix: 10.5k. */
export function compact(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.min(PREFIXES.length - 1, Math.max(0, Math.floor(Math.log10(Math.abs(rounded)) / 3)));
  return `${Number((rounded / 1000 ** power).toPrecision(3))}${PREFIXES[power]}`;
}

/** To a microsecond, without trailing zeros. */
export function milliseconds(ms: number): string {
  return `${Number(ms.toFixed(3))} ms`;
}

/** With a real minus sign. */
export function signed(value: number | string): string {
  return String(value).replace('-', '−');
}

export function decibels(value: number): string {
  return `${signed(value.toFixed(1))} dB`;
}

export function roundName(round: number): string {
  return round === ACQUISITION ? 'acquisition' : `round ${whole(round)}`;
}

export function runLabel({ id, name }: { id: string; name?: string }): string {
  return name ? `${clipped(name, 32)} (${id})` : `Run ${id}`;
}

export function rateText(rate: number): string {
  return `${rate.toFixed(2)} bit/s/Hz`;
}

/** A rate over the whole band, if the scenario has one. */
export function overBand(rate: number, scenario: Scenario): string | undefined {
  const mhz = bandwidthMhzOf(scenario);
  return mhz === undefined ? undefined : `${whole(Number((rate * mhz).toPrecision(4)))} Mbit/s`;
}
