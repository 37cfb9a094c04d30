// The rules that tie keys to each other and to a channel file.

import { DESIGNS } from '../../radio/precoding/index.js';
import { checkChannelModel } from './channel-model.js';
import type { CheckContext } from './check-context.js';
import { checkCodebook, nrRankLimit } from './codebook.js';
import { SIZE_LIMITS } from './schema/limits.js';
import type { BackhaulEnd, Scenario } from './schema/types.js';
import { counted, grouped, shown } from './schema/wording.js';
import { checkTracking } from './tracking.js';

/** The most rows that a report can hold, and the key that sets that limit. */
export function rankLimit(scenario: Scenario): { max: number; key: string } {
  const { bs, ue, feedback } = scenario;
  const standard = nrRankLimit(scenario);
  if (standard !== undefined && standard < ue.antennas)
    return { max: standard, key: `${feedback.codebook}'s highest rank` };
  const width =
    standard !== undefined || feedback.lossless || feedback.beams >= bs.antennas
      ? { max: bs.antennas, key: 'bs.antennas' }
      : { max: feedback.beams, key: 'feedback.beams' };
  return ue.antennas <= width.max ? { max: ue.antennas, key: 'ue.antennas' } : width;
}

function checkReportSizes({ scenario, isGiven, complain }: CheckContext): void {
  const { bs, ue, feedback } = scenario;
  const atMost = (key: string, value: number, limitKey: string, max: number): void => {
    if (value > max) complain(key, `${key} is ${value}, but must be at most ${limitKey}, which is ${max}.`);
  };
  const limit = rankLimit(scenario);
  const standard = nrRankLimit(scenario);
  if (standard === undefined) atMost('feedback.beams', feedback.beams, 'bs.antennas', bs.antennas);
  // `checkCodebook` refuses a rank that the standard does not allow.
  if (feedback.rank <= (standard ?? Infinity)) atMost('feedback.rank', feedback.rank, limit.key, limit.max);
  const rank = isGiven('feedback.rank') ? 'feedback.rank' : `feedback.rank, and so at most ${limit.key}`;
  atMost('ue.streams', ue.streams, rank, feedback.rank);
}

function checkPilots({ scenario: { bs, ue, pilots }, complain }: CheckContext): void {
  const atLeast = (key: string, value: number, limit: string, min: number): void => {
    if (value < min) complain(key, `${key} is ${value}, but must be auto or at least ${limit}, which is ${min}.`);
  };
  const streams = ue.count * ue.streams;
  atLeast('pilots.csiRsLength', pilots.csiRsLength, 'bs.antennas', bs.antennas);
  atLeast('pilots.srsLength', pilots.srsLength, 'ue.antennas', ue.antennas);
  // A UE inverts Y·Yᴴ, which is singular with fewer symbols than antennas. Ideal pilots add the noise term to it.
  if (pilots.ideal || streams >= ue.antennas) {
    atLeast('pilots.dmrsLength', pilots.dmrsLength, 'ue.count × ue.streams', streams);
  } else atLeast('pilots.dmrsLength', pilots.dmrsLength, 'ue.antennas (with noisy pilots)', ue.antennas);
}

function checkArchitecture({ scenario: { scheme, architecture }, complain }: CheckContext): void {
  if (scheme.endsWith('-jt') && architecture !== 'centralized') {
    complain('architecture', `architecture is ${architecture}, but must be centralized for the scheme ${scheme}.`);
  }
}

function checkCoding({ scenario: { feedback }, complain }: CheckContext): void {
  if (feedback.differential && (feedback.coding ?? 'differential') !== 'differential') {
    const start = `feedback.coding is ${shown(feedback.coding)}, but`;
    complain('feedback.coding', `${start} feedback.differential is true. Keep one.`);
  }
}

function checkDesign({ scenario: { scheme, precoding }, complain }: CheckContext): void {
  const { design = 'mmse' } = precoding;
  if (!scheme.endsWith('-jt') || (Object.hasOwn(DESIGNS, design) && DESIGNS[design].joint)) return;
  const cause = `the scheme is ${scheme}, and only mmse has a form for joint transmission`;
  complain('precoding.design', `precoding.design is ${shown(design)}, but ${cause}.`);
}

function checkChosenStreams({ scenario: { ue, precoding }, complain }: CheckContext): void {
  if (!ue.chooseStreams || precoding.acquisition !== 'srs') return;
  const cause = 'precoding.acquisition is srs, so a UE sends no CSI report in which to say its choice';
  complain('ue.streams', `ue.streams is auto, but ${cause}.`);
}

function bsIds(count: number): string {
  return count === 1 ? 'the only BS is 0' : `the BSs are 0 to ${count - 1}`;
}

function checkLists({ scenario: { bs, ue }, file, complain }: CheckContext): void {
  const lists = [
    ['bs.positionsM', bs.positionsM, 'BS', 'bs.count', bs.count],
    ['ue.positionsM', ue.positionsM, 'UE', 'ue.count', ue.count],
    ['ue.serving', ue.serving, 'UE', 'ue.count', ue.count],
  ] as const;
  for (const [key, list, node, countKey, count] of lists) {
    if (!list || list.length === count) continue;
    const expected = file ? `the channel file holds ${count}` : `${countKey} is ${count}`;
    complain(key, `${key} lists ${counted(list.length, node)}, but ${expected}. It must have one entry for each.`);
  }
  const stray = ue.serving?.findIndex((id) => id >= bs.count) ?? -1;
  if (stray >= 0) complain('ue.serving', `ue.serving[${stray}] is ${ue.serving?.[stray]}, but ${bsIds(bs.count)}.`);
}

function checkBackhaul({ scenario: { bs, backhaul }, complain }: CheckContext): void {
  const checkEnds = (key: string, index: number, ends?: [BackhaulEnd, BackhaulEnd]): void => {
    const start = `${key}[${index}].between is ${shown(ends)}, but`;
    if (ends?.some((end) => typeof end === 'number' && end >= bs.count))
      complain(key, `${start} ${bsIds(bs.count)}.`, index);
    else if (ends && ends[0] === ends[1]) complain(key, `${start} must name two different ends.`, index);
  };
  const seen = new Map<string, number>();
  backhaul.links?.forEach(({ between }, index) => {
    const key = 'backhaul.links';
    checkEnds(key, index, between);
    const link = between.toSorted().join();
    if (seen.has(link)) {
      complain(
        key,
        `${key}[${index}] repeats the link of ${key}[${seen.get(link)}]. One entry sets both directions.`,
        index,
      );
    } else seen.set(link, index);
  });
  for (const [index, { between }] of backhaul.changes?.entries() ?? []) checkEnds('backhaul.changes', index, between);
  backhaul.outages?.forEach(({ between, fromMs, toMs }, index) => {
    const key = 'backhaul.outages';
    checkEnds(key, index, between);
    if (toMs <= fromMs)
      complain(key, `${key}[${index}].toMs is ${toMs}, but must be after fromMs, which is ${fromMs}.`, index);
  });
}

function checkNodeChanges({ scenario: { bs, ue, architecture, nodeChanges = [] }, complain }: CheckContext): void {
  for (const [index, { node }] of nodeChanges.entries()) {
    const start = `nodeChanges[${index}].node is ${node}, but`;
    const { count } = node.startsWith('bs') ? bs : ue;
    if (node === 'central-unit' && architecture !== 'centralized') {
      complain('nodeChanges', `${start} architecture is ${architecture}, which has none.`, index);
    } else if (Number(node.slice(2)) >= count) {
      complain('nodeChanges', `${start} ${node.slice(0, 2)}.count is ${count}, and ids start at 0.`, index);
    }
  }
}

function checkFileKeys({ scenario: { channel, ue }, file, complain }: CheckContext): void {
  if (channel.file === undefined && !file) {
    for (const name of ['variable', 'acquisitionVariable', 'axes', 'ues', 'delays', 'frequencies', 'gainDb'] as const) {
      if (channel[name] === undefined) continue;
      const key = `channel.${name}`;
      complain(key, `${key} is ${shown(channel[name])}, but applies only to a channel file. Set channel.file too.`);
    }
  } else if (ue.speedKmh > 0) {
    const advice = 'A file moves only along its time axis.';
    complain('ue.speedKmh', `ue.speedKmh is ${ue.speedKmh}, but must be 0 with a channel file. ${advice}`);
  }
  const twice = channel.axes
    ?.flatMap((axis) => (typeof axis === 'string' ? axis.split('*') : []))
    .find((name, index, names) => names.indexOf(name) < index);
  if (twice) complain('channel.axes', `channel.axes is ${shown(channel.axes)}, but may name ${twice} only once.`);
}

function checkFileLength({ scenario: { drop, rounds }, file, complain }: CheckContext): void {
  if (file?.drops !== undefined && drop >= file.drops) {
    const cause = `the channel file holds ${counted(file.drops, 'drop')}`;
    complain('drop', `drop is ${drop}, but must be at most ${file.drops - 1}: ${cause}.`);
  }
  if (file?.times !== undefined && rounds >= file.times) {
    const cause = `the channel file holds ${counted(file.times, 'time sample')}, and round 0 takes the first`;
    complain('rounds', `rounds is ${rounds}, but must be at most ${file.times - 1}: ${cause}.`);
  }
}

function checkSize({ scenario, isGiven, complain }: CheckContext): void {
  for (const { what, formula, max, factors } of SIZE_LIMITS) {
    const product = factors(scenario).reduce((total, factor) => total * factor, 1);
    if (product <= max) continue;
    const keys: string[] = formula.match(/[a-z][\w.]+/gi) ?? [];
    const size = `${factors(scenario).map(grouped).join(' × ')} = ${grouped(product)}`;
    complain(keys.find(isGiven) ?? keys[0], `${formula} is ${size}, but the limit is ${grouped(max)} ${what}.`);
    // The other products share these factors, and would only repeat the complaint.
    return;
  }
}

export const CROSS_CHECKS: readonly ((context: CheckContext) => void)[] = [
  checkArchitecture,
  checkChannelModel,
  checkLists,
  checkCodebook,
  checkReportSizes,
  checkCoding,
  checkTracking,
  checkDesign,
  checkChosenStreams,
  checkPilots,
  checkFileKeys,
  checkFileLength,
  checkBackhaul,
  checkNodeChanges,
  checkSize,
];
