// Turns a sweep's options into checked points, before any drop is computed.

import { availableParallelism } from 'node:os';
import { InputError } from '../../../shared/errors.js';
import {
  channelFileSettings,
  describeChannelFile,
  idlePluginWarnings,
  type PrepareOptions,
  prepareScenario,
  resolveScenario,
  type ScenarioInput,
  scenarioWarnings,
  usedPlugins,
  valueAt,
  withValue,
} from '../../../shared/files/scenario/index.js';
import { whyIgnored } from '../../../shared/files/scenario/schema/derived.js';
import { SCENARIO_KEYS } from '../../../shared/files/scenario/schema/keys.js';
import type { PreparedScenario, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { counted, grouped } from '../../../shared/files/scenario/schema/wording.js';
import type { PluginId } from '../../../shared/radio/plugins.js';
import { digestOfFile } from '../compute/batch.js';
import { describeValues } from '../labels.js';
import type { PointValues, SweepOptions } from '../types.js';
import { type Baseline, planBaseline } from './baseline.js';
import { fingerprintOf, type Identity, identityOf } from './identity.js';
import { listPoints } from './points.js';

const DEFAULT_DROPS = 100;
const MAX_DROPS = 1_000_000;
export const MAX_WORKERS = 1024;

/** One distinct computation. Points that resolve alike, such as `auto` and the number it stands for, share one. */
export interface Task {
  scenario: Scenario;
  channelDigest?: string;
  lastRounds: number;
  identity: Identity;
  /** A hash of the identity. */
  fingerprint: string;
  points: { index: number; values: PointValues; scenario: Scenario }[];
}

export interface Plan {
  scenario: Scenario;
  tasks: Task[];
  points: Task['points'];
  drops: number;
  workers: number;
  lastRounds: number;
  baseline?: Baseline;
  /** Those that any point uses. */
  plugins: PluginId[];
  warnings: string[];
}

export function checkCount(name: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= max) return value;
  throw new InputError(`${name} is ${value}, but must be a whole number from 1 to ${grouped(max)}.`);
}

/** Reads a channel file again only when a point changes how it is read. */
function cachingPreparer(
  options: PrepareOptions,
  onLoad: (prepared: PreparedScenario) => void,
): (input: ScenarioInput) => Promise<PreparedScenario> {
  let latest: (PreparedScenario & { key: string }) | undefined;
  return async (input) => {
    const key = JSON.stringify(channelFileSettings(input as Partial<Scenario>) ?? null);
    if (latest?.key === key) {
      const { scenario, channelFile } = latest;
      return {
        scenario: resolveScenario(withValue(input, 'channel.file', scenario.channel.file), channelFile),
        channelFile,
        plugins: options.plugins,
      };
    }
    const prepared = await prepareScenario(input, options);
    latest = { ...prepared, key };
    onLoad(prepared);
    return prepared;
  };
}

function channelWarnings(prepared: PreparedScenario, notify: SweepOptions['onNotice']): string[] {
  const description = describeChannelFile(prepared);
  if (!description) return [];
  notify?.(`Channel ${description.summary}`);
  const alike = 'The channel file has no drop axis, so all drops share one channel and differ only in their noise.';
  return [...description.warnings, ...(prepared.channelFile?.drops === undefined ? [alike] : [])];
}

const FOLLOWERS = ['ue.streams', 'feedback.rank', 'feedback.beams'];

/** Sizes that shrink to what the antennas and beams allow change the experiment more than the varied key suggests. */
function followerWarnings(points: Task['points']): string[] {
  return SCENARIO_KEYS.filter(({ key }) => FOLLOWERS.includes(key)).flatMap((definition) => {
    const { key } = definition;
    const following = points.filter(({ values, scenario }) => !(key in values || whyIgnored(definition, scenario)));
    const sizes = new Set(following.map(({ scenario }) => valueAt(scenario, key)));
    return sizes.size > 1
      ? [`${key} follows the varied keys, and is ${[...sizes].join(', ')} at different points.`]
      : [];
  });
}

function checkPoint({ scenario, channelFile }: PreparedScenario, drops: number | undefined, lastRounds: number): void {
  if (scenario.timing.clock === 'wall') {
    throw new InputError('timing.clock is wall, but a sweep runs in virtual time. Add --set timing.clock=virtual.');
  }
  if (lastRounds > scenario.rounds + 1) {
    throw new InputError(
      `--last-rounds is ${lastRounds}, but a drop has only rounds 0 to ${scenario.rounds}. ` +
        `Lower it to ${scenario.rounds + 1} or raise the key rounds.`,
    );
  }
  if (drops !== undefined && channelFile?.drops !== undefined && drops > channelFile.drops) {
    throw new InputError(
      `--drops is ${drops}, but ${scenario.channel.file} holds only ${counted(channelFile.drops, 'drop')}.`,
    );
  }
}

export async function planSweep(options: SweepOptions, preparation: PrepareOptions = {}): Promise<Plan> {
  const drops = options.drops === undefined ? undefined : checkCount('--drops', options.drops, MAX_DROPS);
  const workers = checkCount('--workers', options.workers ?? availableParallelism(), MAX_WORKERS);
  const lastRounds = checkCount('--last-rounds', options.lastRounds ?? 1, Number.MAX_SAFE_INTEGER);
  const points = listPoints(options.points ?? [{}], options.vary ?? {});
  const base = withValue(options.scenario ?? {}, 'drop', 0);
  const notices = new Set<string>();
  const warnings = new Set<string>();
  const used = new Map<string, PluginId>();
  const prepare = cachingPreparer(preparation, (prepared) => {
    for (const warning of channelWarnings(prepared, (notice) => notices.add(notice))) warnings.add(warning);
  });
  const digests = new Map<string, string>();
  const tasks = new Map<string, Task>();
  let defaultDrops = DEFAULT_DROPS;

  if (valueAt(options.scenario ?? {}, 'drop')) notices.add('A sweep starts at drop 0, whatever the key drop says.');

  async function preparePoint(typed: PointValues): Promise<PreparedScenario & { values: PointValues }> {
    try {
      const input = Object.entries(typed).reduce((partial, [key, value]) => withValue(partial, key, value), base);
      const prepared = await prepare(input);
      checkPoint(prepared, drops, lastRounds);
      for (const warning of scenarioWarnings(prepared)) warnings.add(warning);
      for (const plugin of usedPlugins(prepared)) used.set(plugin.hash, plugin);
      const values = Object.fromEntries(Object.keys(typed).map((key) => [key, valueAt(input, key) ?? null]));
      return { ...prepared, values };
    } catch (error) {
      if (!(error instanceof InputError) || Object.keys(typed).length === 0) throw error;
      throw new InputError(`At the point ${describeValues(typed)}: ${error.message}`, error.problems);
    }
  }

  for (const [index, typed] of points.entries()) {
    const prepared = await preparePoint(typed);
    const { scenario, channelFile, values } = prepared;
    const { file } = scenario.channel;
    if (file !== undefined && !digests.has(file)) digests.set(file, await digestOfFile(file));
    const channelDigest = file && digests.get(file);
    const identity = identityOf(prepared, channelDigest, lastRounds);
    const fingerprint = fingerprintOf(identity);
    const task = tasks.get(fingerprint) ?? { scenario, channelDigest, lastRounds, identity, fingerprint, points: [] };
    task.points.push({ index, values, scenario });
    tasks.set(fingerprint, task);
    defaultDrops = Math.min(defaultDrops, channelFile?.drops ?? DEFAULT_DROPS);
  }

  const planned = [...tasks.values()].flatMap((task) => task.points).sort((a, b) => a.index - b.index);
  const baseline = options.baseline === undefined ? undefined : planBaseline(options.baseline, base, planned);
  const scenarios = planned.map(({ scenario }) => scenario);
  for (const idle of idlePluginWarnings(scenarios, preparation.plugins)) notices.add(`warning: ${idle}`);
  for (const notice of notices) options.onNotice?.(notice);
  const ofPoints = [...warnings, ...followerWarnings(planned)];
  const [first] = tasks.values();
  const { scenario } = await prepare(base).catch((error: unknown) => {
    if (error instanceof InputError) return first;
    throw error;
  });
  return {
    scenario,
    tasks: [...tasks.values()],
    points: planned,
    drops: drops ?? defaultDrops,
    workers,
    lastRounds,
    baseline,
    plugins: [...used.values()],
    warnings: ofPoints,
  };
}
