// Parts of a result as the terminal and the dashboard show them. It runs in a browser.
import { clipped, counted } from '../scenario/schema/wording.js';
import type { RoundResult, RunEvent } from './types.js';

export function ueRates({ streamRates }: RoundResult): number[] {
  return streamRates.map((rates) => rates.reduce((sum, rate) => sum + rate, 0));
}

/** The sum of the rates of the UEs that each BS serves. */
export function cellRates(round: RoundResult, serving: readonly number[], bsCount: number): number[] {
  const sums = new Array<number>(bsCount).fill(0);
  for (const [ue, rate] of ueRates(round).entries()) sums[serving[ue]] += rate;
  return sums;
}

export function meanSumRate(rounds: readonly RoundResult[]): number {
  return rounds.reduce((sum, { sumRate }) => sum + sumRate, 0) / rounds.length;
}

export function describeEvent({ type, role, id, link, count, detail, planned }: RunEvent): string {
  const node = role === undefined ? 'a node' : role === 'central-unit' ? role : `${role} ${id ?? ''}`.trim();
  if (planned) return `${node} ${type === 'node-lost' ? 'off' : 'back on'} the air`;
  const texts: Record<RunEvent['type'], string> = {
    'node-lost': `${node} lost`,
    'node-regained': `${node} back`,
    'messages-dropped': `${counted(count ?? 1, link ? `${link} message` : 'message')} dropped`,
    'deadline-missed': `${counted(count ?? 1, 'deadline')} missed${role ? ` by ${node}` : ''}`,
    'backhaul-changed': 'backhaul changed',
    'uplink-changed': 'uplink changed',
    stopped: 'stopped',
  };
  return detail ? `${texts[type]}: ${clipped(detail, 120)}` : texts[type];
}
