import type { Problem } from '../../errors.js';
import type { Panel } from '../../radio/array/panel.js';
import type { ChannelFile } from '../../radio/channel/types.js';
import { CODINGS } from '../../radio/feedback/index.js';
import { DESIGNS } from '../../radio/precoding/index.js';
import { fillSectors } from './channel-model.js';
import type { CheckContext } from './check-context.js';
import { fillCodebook } from './codebook.js';
import { CROSS_CHECKS, rankLimit } from './cross-checks.js';
import type { ScenarioInput } from './schema/input.js';
import type { Scenario } from './schema/types.js';
import { fillTracking } from './tracking.js';
import { problemAt, throwIfAny } from './values/problems.js';
import { findKey, nest, readSettings } from './values/settings.js';
import { fold } from './values/spelling.js';

function fillCounts({ scenario, file, isGiven, complain }: CheckContext): void {
  const { bs, ue } = scenario;
  if (!file) {
    if (!isGiven('bs.count')) bs.count = bs.positionsM?.length ?? bs.count;
    if (!isGiven('ue.count')) ue.count = ue.positionsM?.length ?? ue.serving?.length ?? ue.count;
    return;
  }
  const fromFile = (key: string, value: number, size: number, axis: string): number => {
    const max = findKey(key)?.range?.[1] ?? Infinity;
    const picked = axis === 'ue' && isGiven('channel.ues');
    const found = picked ? `channel.ues picks ${size}` : `the ${axis} axis of the channel file has size ${size}`;
    const pick = axis === 'ue' && !picked ? ', or pick some with channel.ues' : '';
    const advice = `Check channel.axes${pick}.${file.doubt ? ` ${file.doubt}.` : ''}`;
    if (size > max) complain('channel.axes', `${key} must be at most ${max}, but ${found}. ${advice}`);
    else if (isGiven(key) && value !== size)
      complain(key, `${key} is ${value}, but ${found}. Leave the key out${pick}.`);
    return size;
  };
  bs.count = fromFile('bs.count', bs.count, file.bsCount, 'bs');
  bs.antennas = fromFile('bs.antennas', bs.antennas, file.bsAntennas, 'bsAntenna');
  ue.count = fromFile('ue.count', ue.count, file.ueCount, 'ue');
  ue.antennas = fromFile('ue.antennas', ue.antennas, file.ueAntennas, 'ueAntenna');
  if (file.subbands > 1) scenario.band = { subbands: file.subbands, ...scenario.band };
}

/** An array sets the antennas. Where those are known already, its columns can follow from them. */
function fillArrays({ scenario, file, isGiven, complain }: CheckContext): void {
  for (const name of ['bs', 'ue'] as const) {
    const node = scenario[name];
    if (!node.array) continue;
    const {
      polarizations = 1,
      rows = 1,
      columns = Math.ceil(node.antennas / (polarizations * rows)),
      ...more
    } = node.array as Partial<Panel>;
    const ports = polarizations * columns * rows;
    const key =
      ['columns', 'rows', 'polarizations'].map((part) => `${name}.array.${part}`).find(isGiven) ?? `${name}.antennas`;
    const start = `${name}.array has ${polarizations} × ${columns} × ${rows} = ${ports} ports, but`;
    const max = findKey(`${name}.antennas`)?.range?.[1] ?? Infinity;
    if (ports > max) complain(key, `${start} ${name}.antennas must be at most ${max}.`);
    else if (ports !== node.antennas && file)
      complain(key, `${start} the ${name}Antenna axis of channel.file has size ${node.antennas}.`);
    else if (ports !== node.antennas && isGiven(`${name}.antennas`))
      complain(key, `${start} ${name}.antennas is ${node.antennas}. Keep one.`);
    else node.antennas = ports;
    node.array = { polarizations, columns, rows, ...more };
  }
}

function fillReportSizes({ scenario, isGiven }: CheckContext): void {
  const { bs, ue, feedback } = scenario;
  if (!isGiven('feedback.beams')) feedback.beams = Math.min(feedback.beams, bs.antennas);
  const maxRank = rankLimit(scenario).max;
  const auto = (ue.streams as number | 'auto') === 'auto';
  if (auto) Object.assign(ue, { streams: feedback.rank, chooseStreams: true });
  if (!isGiven('feedback.rank')) feedback.rank = Math.min(Math.max(feedback.rank, ue.streams), maxRank);
  if (auto || !isGiven('ue.streams')) ue.streams = Math.min(ue.streams, feedback.rank);
}

function respellNames({ scenario: { feedback, precoding } }: CheckContext): void {
  const builtIn = (table: object, given: string): string =>
    Object.keys(table).find((name) => fold(name) === fold(given)) ?? given;
  if (feedback.coding) feedback.coding = builtIn(CODINGS, feedback.coding);
  if (precoding.design) precoding.design = builtIn(DESIGNS, precoding.design);
}

function unlessAuto<Value>(value: Value | 'auto', automatic: Value): Value {
  return value === 'auto' ? automatic : value;
}

function fillPilots({ scenario: { bs, ue, pilots }, file }: CheckContext): void {
  const moving = ue.speedKmh > 0 || file?.times !== undefined;
  pilots.csiRsLength = unlessAuto(pilots.csiRsLength, Math.max(128, bs.antennas));
  pilots.dmrsLength = unlessAuto(pilots.dmrsLength, Math.max(32, ue.count * ue.streams, ue.antennas));
  pilots.srsLength = unlessAuto(pilots.srsLength, Math.max(32, ue.antennas));
  pilots.csiRsPeriod = unlessAuto(pilots.csiRsPeriod, moving ? 1 : 'once');
}

function fillSlowdown({ scenario: { timing }, isGiven }: CheckContext): void {
  if (isGiven('timing.slowdown') && (timing.slowdown as number | 'auto') !== 'auto') return;
  timing.slowdown = 1;
  if (timing.clock === 'wall') timing.chooseSlowdown ??= true;
}

/**
 * Fills in every default and checks the keys against each other and against the channel file, if there is one.
 * The result resolves to itself. Throws an `InputError` that lists all problems.
 */
export function resolveScenario(input: ScenarioInput = {}, channelFile?: ChannelFile): Scenario {
  const settings = readSettings(input);
  const problems: Problem[] = [];
  // Each value has passed its key's schema. The words that Scenario lacks, `auto` and `never`, go below.
  const scenario = nest(settings, ({ default: initial, sparse }) =>
    sparse ? undefined : initial,
  ) as unknown as Scenario;
  const context: CheckContext = {
    scenario,
    file: channelFile,
    isGiven: (key) => settings.get(key)?.value !== undefined,
    complain: (key, text, item) => problems.push(problemAt(settings.get(key)?.origin, key, text, item)),
  };

  if (!context.isGiven('architecture') && scenario.scheme.endsWith('-jt')) scenario.architecture = 'centralized';
  if (typeof scenario.feedback.reacquirePeriod !== 'number') delete scenario.feedback.reacquirePeriod;
  scenario.backhaul.changes?.sort((a, b) => a.round - b.round);
  fillCounts(context);
  fillSectors(context);
  fillArrays(context);
  fillCodebook(context);
  fillTracking(context);
  fillReportSizes(context);
  fillPilots(context);
  fillSlowdown(context);
  respellNames(context);

  for (const check of CROSS_CHECKS) check(context);
  throwIfAny(problems);
  return scenario;
}
