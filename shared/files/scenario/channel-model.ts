// The rules that tie a scenario's keys to its channel model.
import { SHORTEST_DISTANCE_M } from '../../radio/channel/one-ring/settings.js';
import { closestSitesM } from '../../radio/channel/tr38901/grid.js';
import {
  LEGACY_WALL_LOSS_DB,
  LEGACY_WALL_MAX_GHZ,
  MAX_INDOOR_DEPTH_M,
  pathLossDb,
} from '../../radio/channel/tr38901/loss.js';
import {
  CARRIER_RANGE_GHZ,
  DEFAULT_BS_ELEMENTS,
  DEFAULT_LAYOUT,
  DEFAULT_UE_SPACING,
  SITE_COUNTS,
} from '../../radio/channel/tr38901/settings.js';
import { ENVIRONMENTS, type Environment } from '../../radio/channel/tr38901/tables.js';
import type { CheckContext } from './check-context.js';
import { valueOrDefault } from './schema/derived.js';
import { MAX_UE } from './schema/keys/define.js';
import { SCENARIO_KEYS } from './schema/keys.js';
import type { Scenario } from './schema/types.js';
import { listed, shown } from './schema/wording.js';

function hasFile({ scenario, file }: CheckContext): boolean {
  return file !== undefined || scenario.channel.file !== undefined;
}

function environmentOf(context: CheckContext): Environment | undefined {
  const { model = 'one-ring' } = context.scenario.channel;
  return model === 'one-ring' || hasFile(context) ? undefined : ENVIRONMENTS[model];
}

/** Under umi and uma the layout sets the counts, and the resolved scenario spells out the layout and the elements. */
export function fillSectors(context: CheckContext): void {
  if (!environmentOf(context)) return;
  const { scenario, isGiven, complain } = context;
  const { bs, ue } = scenario;
  const layout = { ...DEFAULT_LAYOUT, ...scenario.layout };
  const sectors = 3 * layout.sites;
  const ues = sectors * layout.uesPerSector;
  const cause = `under channel.model ${scenario.channel.model}`;
  if (isGiven('bs.count') && bs.count !== sectors) {
    complain('bs.count', `bs.count is ${bs.count}, but ${cause} it is 3 × layout.sites = ${sectors}. Leave it out.`);
  }
  if (isGiven('ue.count') && ue.count !== ues) {
    complain(
      'ue.count',
      `ue.count is ${ue.count}, but ${cause} it is 3 × layout.sites × layout.uesPerSector = ${ues}. Leave it out.`,
    );
  }
  scenario.layout = layout;
  // The columns may still be missing. They follow from the antennas.
  Object.assign(bs, { count: sectors, array: { ...DEFAULT_BS_ELEMENTS, ...bs.array } });
  Object.assign(ue, { count: ues, array: { ...DEFAULT_UE_SPACING, ...ue.array } });
}

function checkSectors(context: CheckContext): void {
  const environment = environmentOf(context);
  if (!environment) return;
  const {
    scenario: { channel, layout, ue },
    complain,
  } = context;
  const { sites, uesPerSector, siteDistanceM } = { ...DEFAULT_LAYOUT, ...layout };
  const cause = `under channel.model ${channel.model}`;
  if (!SITE_COUNTS.includes(sites)) {
    complain(
      'layout.sites',
      `layout.sites is ${sites}, but must be ${listed(SITE_COUNTS.map(String), 'or')}: whole rings of sites.`,
    );
  } else if (ue.count > MAX_UE) {
    const size = `which gives ${ue.count} UEs with layout.sites ${sites}`;
    complain(
      'layout.uesPerSector',
      `layout.uesPerSector is ${uesPerSector}, ${size}, but ue.count must be at most ${MAX_UE}.`,
    );
  }
  const closestM = closestSitesM(environment.minDistanceM + MAX_INDOOR_DEPTH_M);
  if (siteDistanceM !== undefined && siteDistanceM < closestM) {
    const reason = `UEs keep ${environment.minDistanceM} m from their site`;
    complain(
      'layout.siteDistanceM',
      `layout.siteDistanceM is ${siteDistanceM}, but must be at least ${closestM} ${cause}: ${reason}.`,
    );
  }
  const [lowest, highest] = CARRIER_RANGE_GHZ;
  if (channel.carrierGhz < lowest || channel.carrierGhz > highest) {
    complain(
      'channel.carrierGhz',
      `channel.carrierGhz is ${channel.carrierGhz}, but must be from ${lowest} to ${highest} ${cause}.`,
    );
  }
}

function checkLinearArrays({ scenario, complain }: CheckContext): void {
  for (const node of ['bs', 'ue'] as const) {
    for (const part of ['polarizations', 'rows'] as const) {
      const [key, size] = [`${node}.array.${part}`, scenario[node].array?.[part] ?? 1];
      const advice = 'For a panel, set channel.model to umi or uma, or give channel.file.';
      if (size > 1)
        complain(key, `${key} is ${size}, but channel.model is one-ring, which has linear arrays only. ${advice}`);
    }
  }
}

/** Keys of another model. Every resolved scenario has the one-ring model's, and files have always ignored those. */
function checkForeignKeys(context: CheckContext): void {
  const { scenario, isGiven, complain } = context;
  const model = hasFile(context) ? 'file' : (scenario.channel.model ?? 'one-ring');
  for (const { key, appliesWhen, sparse, default: initial } of SCENARIO_KEYS) {
    const models = appliesWhen?.['channel.model'];
    if (!models || models.includes(model) || !isGiven(key)) continue;
    const value = valueOrDefault(scenario, key);
    if (!sparse && (model === 'file' || value === initial)) continue;
    const here = model === 'file' ? 'channel.file gives the channel' : `channel.model is ${model}`;
    const instead = key === 'bs.spacingM' ? ' Use layout.siteDistanceM.' : '';
    const theirs = listed(
      models.filter((name) => name !== 'file'),
      'or',
    );
    complain(key, `${key} is ${shown(value)}, but applies only to the model ${theirs}, and ${here}.${instead}`);
  }
}

/** What is wrong with this model in a scenario that has a channel file. */
export function modelBesideFile(model: Scenario['channel']['model'] = 'one-ring'): string | undefined {
  return model === 'one-ring' ? undefined : `channel.model is ${model}, but channel.file gives the channel. Keep one.`;
}

export function checkChannelModel(context: CheckContext): void {
  const { model = 'one-ring' } = context.scenario.channel;
  const clash = hasFile(context) && modelBesideFile(model);
  if (clash) {
    context.complain('channel.model', clash);
    return;
  }
  if (model === 'one-ring' && !hasFile(context)) checkLinearArrays(context);
  checkForeignKeys(context);
  checkSectors(context);
}

/** The path loss of the nearest UE that the model can place. */
export function leastLossDb({ channel }: Scenario): number {
  const { model = 'one-ring', carrierGhz, lossAt1mDb, lossExponent } = channel;
  if (model === 'one-ring') return lossAt1mDb + 10 * lossExponent * Math.log10(SHORTEST_DISTANCE_M);
  const nearest = { distanceM: ENVIRONMENTS[model].minDistanceM, heightM: 1.5, los: true, environmentHeightM: 1 };
  return pathLossDb(ENVIRONMENTS[model], carrierGhz, nearest);
}

export function channelModelWarnings({ layout, channel: { carrierGhz } }: Scenario): string[] {
  if (layout?.wall !== 'legacy' || layout.indoorShare === 0 || carrierGhz <= LEGACY_WALL_MAX_GHZ) return [];
  return [
    `layout.wall is legacy, whose ${LEGACY_WALL_LOSS_DB} dB hold up to ${LEGACY_WALL_MAX_GHZ} GHz, but ` +
      `channel.carrierGhz is ${carrierGhz}. Set layout.wall to mixed, low or high for a loss that follows the carrier.`,
  ];
}

/** The scenario without the keys that `channel.file` rules out. Counts and panels stay. */
export function withoutChannelModel({ layout: _layout, ...scenario }: Scenario): Scenario {
  const { model: _model, delaySpreadNs: _delays, ...channel } = scenario.channel;
  const portsOnly = <Node extends Scenario['bs' | 'ue']>(node: Node): Node => {
    if (!node.array) return node;
    const { polarizations, columns, rows } = node.array;
    return { ...node, array: { polarizations, columns, rows } };
  };
  return { ...scenario, bs: portsOnly(scenario.bs), ue: portsOnly(scenario.ue), channel };
}
