// The additions to version 1 of the protocol. A node names those that it knows in its Hello.
import { CODINGS } from '../../radio/feedback/index.js';
import type { Role } from './messages.js';
import type { RunSettings } from './settings.js';

interface Feature {
  /** The scenario's key that asks for it. */
  key: string;
  /** The nodes that must know it. */
  roles: readonly Role[];
  isUsed(settings: RunSettings): unknown;
}

const ALL: readonly Role[] = ['bs', 'ue', 'central-unit'];
const PRECODING: readonly Role[] = ['bs', 'central-unit'];

const TABLE: Readonly<Record<string, Feature>> = {
  subbands: { key: 'band.subbands', roles: ALL, isUsed: ({ subbands }) => subbands },
  panel: { key: 'bs.array', roles: ALL, isUsed: ({ panel }) => panel },
  'choose-streams': { key: 'ue.streams', roles: ALL, isUsed: ({ chooseStreams }) => chooseStreams },
  whiten: { key: 'feedback.whiten', roles: ['ue'], isUsed: ({ whiten }) => whiten },
  'nr-codebooks': { key: 'feedback.codebook', roles: ALL, isUsed: ({ codebook }) => codebook },
  codings: {
    key: 'feedback.coding',
    roles: ALL,
    isUsed: ({ ecsi, feedbackScheme }) => ecsi && !Object.hasOwn(CODINGS, feedbackScheme),
  },
  designs: { key: 'precoding.design', roles: PRECODING, isUsed: ({ design }) => design },
  tracking: { key: 'scheme', roles: ALL, isUsed: ({ tracking }) => tracking },
  'full-power': { key: 'precoding.fullPower', roles: PRECODING, isUsed: ({ fullPower }) => fullPower },
};

/** Those that this version's nodes know. */
export const FEATURES: readonly string[] = Object.keys(TABLE);

/** What a node of this role needs for the run, and does not know. */
export function missingFeatures(
  settings: RunSettings,
  role: Role,
  known: readonly string[] = [],
): { name: string; key: string }[] {
  return Object.entries(TABLE)
    .filter(([name, { roles, isUsed }]) => roles.includes(role) && isUsed(settings) && !known.includes(name))
    .map(([name, { key }]) => ({ name, key }));
}
