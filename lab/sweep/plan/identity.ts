import { createHash } from 'node:crypto';
import { usedPlugins } from '../../../shared/files/scenario/index.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';

/** All that a drop's record depends on besides ecsi's own code, by name. */
export type Identity = Record<string, unknown>;

function flatten(value: object, prefix = ''): [string, unknown][] {
  return Object.entries(value).flatMap(([name, inner]): [string, unknown][] =>
    typeof inner === 'object' && !Array.isArray(inner) ? flatten(inner, `${prefix}${name}.`) : [[prefix + name, inner]],
  );
}

/** Files count by their contents, so that moving one keeps a checkpoint and changing it does not. */
export function identityOf(
  prepared: PreparedScenario,
  channelDigest: string | undefined,
  lastRounds: number,
): Identity {
  const keys = flatten(prepared.scenario).filter(([key, value]) => key !== 'channel.file' && value !== undefined);
  const hashes = usedPlugins(prepared).map(({ hash }) => hash);
  return {
    "the channel file's SHA-256": channelDigest,
    "the plug-in's hash": hashes.sort().join(' and ') || undefined,
    '--last-rounds': lastRounds,
    ...Object.fromEntries(keys.sort(([a], [b]) => (a < b ? -1 : 1))),
  };
}

export function fingerprintOf(identity: Identity): string {
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 32);
}
