// Varied keys that change nothing. The results decide that, and the rules here only explain it, or foresee it.
import { schemeParts, valueOrDefault, whyIgnored } from '../../shared/files/scenario/schema/derived.js';
import { SCENARIO_KEYS } from '../../shared/files/scenario/schema/keys.js';
import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import { changingKeys, distinctValues, groupBy, keysOf, signature, tiedKeys } from './labels.js';
import type { Plan } from './plan/plan.js';
import type { PointValues, SweepPoint } from './types.js';

type Point = { values: PointValues; scenario: Scenario };

const singleCell = ({ scheme }: Scenario): boolean => schemeParts(scheme).reach === 'sc';

const RULES: [keys: RegExp, holds: (scenario: Scenario, usesPlugins: boolean) => boolean, reason: string][] = [
  [
    /^channel\.carrierGhz$/,
    (scenario) => scenario.ue.speedKmh === 0 && valueOrDefault(scenario, 'channel.model') === 'one-ring',
    'the carrier sets only the Doppler shift, and ue.speedKmh is 0. The path loss has its own key, channel.lossAt1mDb',
  ],
  [/^options\./, (_, usesPlugins) => !usesPlugins, 'only plug-ins read options, and no point uses one'],
  [
    /^backhaul\./,
    (scenario) => singleCell(scenario) && scenario.architecture === 'distributed',
    'a distributed single-cell scheme sends nothing over the backhaul',
  ],
  [/^feedback\.interferers$/, singleCell, 'a single-cell scheme reports no interferers'],
  [
    /^(bs\.noiseDbm|ue\.powerDbm|pilots\.srsLength)$/,
    ({ precoding }) => precoding.acquisition !== 'srs',
    'it acts only on the SRS, and precoding.acquisition is not srs',
  ],
  [/^pilots\.\w+Length$/, ({ pilots }) => pilots.ideal, 'pilots.ideal leaves no noise for a longer pilot to reduce'],
  [/^timing\.(slowdown|chooseSlowdown)$/, () => true, 'a sweep runs in virtual time'],
];

function reasonAt(key: string, { scenario }: Point, plan: Plan): string | undefined {
  const definition = SCENARIO_KEYS.find((each) => each.key === key);
  return (
    (definition && whyIgnored(definition, scenario)) ??
    RULES.find(([keys, holds]) => keys.test(key) && holds(scenario, plan.plugins.length > 0))?.[2]
  );
}

/** A reason that holds for each of the keys at every point. */
function knownReason(keys: readonly string[], plan: Plan): string | undefined {
  const reasons = keys.flatMap((key) => plan.points.map((point) => reasonAt(key, point, plan)));
  return reasons.includes(undefined) ? undefined : reasons[0];
}

function sentence(keys: readonly string[], reason: string): string {
  return `Varying ${keys.join(' and ')} changes nothing: ${reason}.`;
}

/** Before any drop is computed. */
export function foreseeIdleKeys(plan: Plan): string[] {
  return changingKeys(plan.points).flatMap((key) => {
    const keys = tiedKeys(plan.points, key);
    const reason = knownReason(keys, plan);
    return reason ? [sentence(keys, reason)] : [];
  });
}

export function findIdleKeys(plan: Plan, points: readonly SweepPoint[]): string[] {
  const figuresOf = ({ values, scenario, versusBaseline, ...figures }: SweepPoint): string => JSON.stringify(figures);
  return changingKeys(points).flatMap((key) => {
    const keys = tiedKeys(points, key);
    const others = keysOf(points).filter((other) => !keys.includes(other));
    const groups = groupBy(points, ({ values }) => signature(values, others)).filter(
      (group) => distinctValues(group, key).length > 1,
    );
    const allAlike = (pick: (point: SweepPoint) => string): boolean =>
      groups.every((group) => new Set(group.map(pick)).size === 1);
    if (groups.length === 0 || !allAlike(figuresOf)) return [];
    const seen = allAlike(({ scenario }) => JSON.stringify(scenario))
      ? 'all its values resolve to the same scenario'
      : key.startsWith('options.')
        ? 'every figure is the same. Check that the plug-in reads an option of this name'
        : 'every figure is the same to the last bit, so this scenario does not use it, or treats these values alike';
    return [sentence(keys, knownReason(keys, plan) ?? seen)];
  });
}
