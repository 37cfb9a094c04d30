import type { Estimate } from '../types.js';

export function formatNumber(value: number, decimals = 0): string {
  if (!Number.isFinite(value)) return 'n/a';
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString('en-US', { ...digits, signDisplay: 'negative' }).replace('-', '−');
}

export function formatInterval({ interval }: Estimate, decimals: number): string {
  return interval ? interval.map((end) => formatNumber(end, decimals)).join(' to ') : 'n/a';
}

/** As in "105.0 (103.8 to 106.2)". */
export function formatEstimate(estimate: Estimate, decimals: number): string {
  const value = formatNumber(estimate.value, decimals);
  return estimate.interval ? `${value} (${formatInterval(estimate, decimals)})` : value;
}

export function formatDrops(drops: number): string {
  return `${formatNumber(drops)} ${drops === 1 ? 'drop' : 'drops'}`;
}
