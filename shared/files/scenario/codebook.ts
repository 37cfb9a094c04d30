// The rules that tie a scenario's keys to an NR codebook.
import {
  configFault,
  highestRank,
  NR_DEFAULTS,
  type NrConfig,
  PANELS,
  reachableRank,
} from '../../radio/codebook/nr/config.js';
import type { CheckContext } from './check-context.js';
import { bsPanelOf, schemeParts, subbandsOf, valueOrDefault } from './schema/derived.js';
import type { Scenario } from './schema/types.js';

function nrConfigOf(scenario: Scenario): NrConfig | undefined {
  const { codebook = 'paper', nr, rank } = scenario.feedback;
  if (codebook === 'paper') return undefined;
  const { columns, rows } = bsPanelOf(scenario);
  return { codebook, columns, rows, subbands: subbandsOf(scenario), maxRank: rank, ...NR_DEFAULTS, ...nr };
}

/** The highest rank of the scenario's NR codebook, or undefined with the paper's. */
export function nrRankLimit(scenario: Scenario): number | undefined {
  const config = nrConfigOf(scenario);
  if (!config) return undefined;
  return configFault({ ...config, maxRank: 1 }) ? highestRank(config) : reachableRank(config);
}

/** A resolved scenario spells out the settings of its NR codebook. */
export function fillCodebook({ scenario }: CheckContext): void {
  if (nrConfigOf(scenario)) scenario.feedback.nr = { ...NR_DEFAULTS, ...scenario.feedback.nr };
}

function checkUse({ scenario: { scheme, feedback }, complain }: CheckContext): void {
  const start = `feedback.codebook is ${feedback.codebook}, but`;
  const { family, reach } = schemeParts(scheme);
  const differential = family === 'ecsi' && (feedback.differential || feedback.coding === 'differential');
  const user =
    family === 'tracked' || reach === 'jt' ? `the scheme ${scheme}` : differential && 'differential feedback';
  if (user) {
    complain(
      'feedback.codebook',
      `${start} must be paper for ${user}, which needs each layer's phase. A PMI drops it.`,
    );
  }
  if (feedback.lossless) complain('feedback.codebook', `${start} feedback.lossless is true. Keep one.`);
}

export function checkCodebook(context: CheckContext): void {
  const { scenario, complain } = context;
  const config = nrConfigOf(scenario);
  if (!config) return;
  checkUse(context);
  const { codebook, columns, rows, maxRank } = config;
  const { polarizations } = bsPanelOf(scenario);
  const fault = configFault(config);
  if (polarizations !== 2 || fault?.key === 'columns') {
    const found = `bs.array has ${polarizations} polarization${polarizations > 1 ? 's' : ''} and ${columns}×${rows}`;
    const advice = polarizations === 2 ? '' : ' The preset urban-nr has such a panel.';
    complain(
      'feedback.codebook',
      `feedback.codebook is ${codebook}, which needs 2 polarizations and columns × rows of ${PANELS.join(', ')}. But ${found}.${advice}`,
    );
  } else if (fault) {
    const key =
      { subbands: 'band.subbands', maxRank: 'feedback.rank' }[fault.key as string] ?? `feedback.nr.${fault.key}`;
    complain(key, `${key} is ${valueOrDefault(scenario, key)}, but must be ${fault.allowed}.`);
  } else if (maxRank > reachableRank(config)) {
    const cause = `combination ${config.combination} on so few subbands holds only 2 coefficients`;
    complain('feedback.rank', `feedback.rank is ${maxRank}, but must be 1 or 2: ${cause}.`);
  }
}
