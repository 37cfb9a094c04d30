// Decides whether a sweep may write to a folder. A manifest beside the checkpoint says whose results are there.
import fs from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../../shared/errors.js';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { formatValue } from '../labels.js';
import { fingerprintOf, type Identity } from '../plan/identity.js';
import type { Plan } from '../plan/plan.js';
import { CHECKPOINT_FORMAT_VERSION, checkFormatVersion, STORED_FILE_NAME } from './checkpoint.js';
import { BUILD_KEY, renameOldFiles } from './other-builds.js';

export const POINTS_NAME = 'sweep';
export const ROUNDS_NAME = 'sweep-rounds';
export const BASELINE_NAME = 'sweep-baseline';
export const DROPS_FILE = 'drops.csv';

const RESULT_FILES = [
  `${POINTS_NAME}.json`,
  `${POINTS_NAME}.csv`,
  `${ROUNDS_NAME}.csv`,
  DROPS_FILE,
  ...[POINTS_NAME, ROUNDS_NAME, BASELINE_NAME].flatMap((name) => [`${name}.svg`, `${name}.png`]),
];

/** Each point's identity by its fingerprint. */
type Identities = Record<string, Identity>;

/** Only format 1 names a build. */
async function readManifest(file: string): Promise<{ points: Identities; build?: string } | undefined> {
  const manifest = await fs
    .readFile(file, 'utf8')
    .then((text) => JSON.parse(text) as { formatVersion?: number; points?: Identities } | null)
    .catch(() => undefined);
  checkFormatVersion(manifest?.formatVersion ?? 0, file);
  if (!manifest?.points) return undefined;
  const identities = Object.values(manifest.points);
  const points = identities.map(({ [BUILD_KEY]: _, ...identity }) => [fingerprintOf(identity), identity]);
  return { points: Object.fromEntries(points), build: identities[0]?.[BUILD_KEY] as string | undefined };
}

function differences(there: Identity, here: Identity): string[] {
  const show = (value: unknown): string => formatValue(value) || 'not set';
  return Object.keys({ ...there, ...here })
    .filter((key) => show(there[key]) !== show(here[key]))
    .map((key) => `${key} is ${show(there[key])} there and ${show(here[key])} here`);
}

/** A sweep continues an earlier one if it has all of that one's points. */
function findConflict(earlier: Identities, current: Identities): string | undefined {
  const lost = Object.keys(earlier).find((fingerprint) => !(fingerprint in current));
  if (lost === undefined) return undefined;
  const [nearest] = Object.values(current)
    .map((identity) => differences(earlier[lost], identity))
    .sort((a, b) => a.length - b.length);
  return `a different sweep (${nearest.slice(0, 3).join('; ')})`;
}

/** Returns the folder of the checkpoint. */
export async function claimOutputFolder(out: string, plan: Plan, overwrite: boolean): Promise<string> {
  const checkpoint = path.join(out, 'checkpoint');
  const manifestFile = path.join(checkpoint, 'manifest.json');
  const points: Identities = Object.fromEntries(plan.tasks.map((task) => [task.fingerprint, task.identity]));
  const namesIn = (folder: string): Promise<string[]> => fs.readdir(folder).catch(() => []);
  const results = (await namesIn(out)).filter((name) => RESULT_FILES.includes(name));
  const dropFiles = (await namesIn(checkpoint)).filter((name) => STORED_FILE_NAME.test(name));

  if (!overwrite) {
    const earlier = await readManifest(manifestFile);
    const conflict = earlier
      ? findConflict(earlier.points, points)
      : results[0] && `${results[0]}, without its checkpoint`;
    // A sweep that never computed a drop leaves nothing to protect.
    if (conflict && results.length + dropFiles.length > 0) {
      throw new InputError(`${out} holds ${conflict}. Choose another --out, or add --overwrite to replace it.`);
    }
    if (earlier?.build) renameOldFiles(checkpoint, plan.tasks, earlier.build);
  }
  if (overwrite) {
    for (const name of results) await fs.rm(path.join(out, name));
    for (const name of dropFiles) await fs.rm(path.join(checkpoint, name));
  }
  await writeFileAtomic(manifestFile, `${JSON.stringify({ formatVersion: CHECKPOINT_FORMAT_VERSION, points })}\n`);
  return checkpoint;
}
