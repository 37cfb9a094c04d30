// Drops that another build of ecsi has stored are judged by their results: a few of them are computed again.
import fs from 'node:fs';
import path from 'node:path';
import type { DropWarning } from '../compute/batch.js';
import type { Work } from '../compute/dispatch.js';
import { eachRecord, recordLayout, SLOT } from '../compute/record.js';
import { describeValues, groupBy } from '../labels.js';
import { fingerprintOf } from '../plan/identity.js';
import type { Task } from '../plan/plan.js';
import {
  appendToCheckpoint,
  appendWarnings,
  dropsFile,
  readCheckpoint,
  readWarnings,
  warningsFile,
  writing,
} from './checkpoint.js';

/** In checkpoint format 1, the build was a part of each point's identity, under this name. */
export const BUILD_KEY = 'the build of ecsi';
const RELEASED_BUILD = '0.1.0+afbd5207';
const PROBES = 3;
const TOLERANCE = 1e-5;
const COPIED_VALUES = 1 << 17;

export interface ForeignDrops {
  task: Task;
  file: string;
  /** The first difference between a stored drop and the same drop now. */
  difference?: string;
  /** Those of the drops that were computed again. */
  warnings: DropWarning[];
}

/** Gives files of checkpoint format 1 the names by which they are found. Their contents are read as they are. */
export function renameOldFiles(folder: string, tasks: readonly Task[], build: string = RELEASED_BUILD): void {
  for (const task of tasks) {
    const old = path.join(folder, `${fingerprintOf({ [BUILD_KEY]: build, ...task.identity })}.drops`);
    if (fs.existsSync(old)) writing(old, () => fs.renameSync(old, dropsFile(folder, task, build)));
  }
}

/** For each point without drops of this build, the largest file of another. */
export function findForeignDrops(folder: string, tasks: readonly Task[]): ForeignDrops[] {
  const names = fs.readdirSync(folder).filter((name) => /^\w+-\w+\.drops$/.test(name));
  const byPoint = new Map(groupBy(names, (name) => name.split('-')[0]).map((own) => [own[0].split('-')[0], own]));
  return tasks.flatMap((task) => {
    const files = (byPoint.get(task.fingerprint) ?? []).map((name) => path.join(folder, name));
    if (files.length === 0 || files.includes(dropsFile(folder, task))) return [];
    const [file] = files.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
    return [{ task, file, warnings: [] }];
  });
}

export function storedDrops(file: string, task: Task): number[] {
  return [...new Set(Array.from(readCheckpoint(file, task), (record) => record[SLOT.drop]))].sort((a, b) => a - b);
}

function differenceOf(stored: Float64Array, now: Float64Array, task: Task): string | undefined {
  const { tail } = recordLayout(task.scenario);
  const differs = (slot: number): boolean =>
    Number.isNaN(stored[slot])
      ? slot < tail && !Number.isNaN(now[slot])
      : !(Math.abs(stored[slot] - now[slot]) <= TOLERANCE);
  if (!stored.some((_, slot) => differs(slot))) return undefined;
  const place = describeValues(task.points[0].values);
  const how = differs(SLOT.sumRate)
    ? `had a sum rate of ${stored[SLOT.sumRate].toFixed(5)} and now has ${now[SLOT.sumRate].toFixed(5)}`
    : 'has the same sum rate, but differs in other rates, bits or times';
  return `drop ${now[SLOT.drop]}${place && ` at ${place}`} ${how}`;
}

/** The work that judges a file, by its first, its middle and its last drop. */
export function probeOf(foreign: ForeignDrops): Work {
  const { task, file } = foreign;
  const all = storedDrops(file, task);
  const picked = Array.from(
    { length: PROBES },
    (_, index) => all[Math.floor((index * (all.length - 1)) / (PROBES - 1))],
  );
  const stored = new Map<number, Float64Array>();
  for (const record of readCheckpoint(file, task)) {
    if (picked.includes(record[SLOT.drop])) stored.set(record[SLOT.drop], record.slice());
  }
  return {
    task,
    missingDrops: [...stored.keys()].sort((a, b) => a - b),
    receive({ records, warnings }) {
      foreign.warnings.push(...warnings);
      for (const record of eachRecord(records, recordLayout(task.scenario).width)) {
        const then = stored.get(record[SLOT.drop]);
        if (then) foreign.difference ??= differenceOf(then, record, task);
      }
    },
  };
}

/** Makes the drops this build's own. If that is cut short, the old file still holds them all. */
export function adopt(folder: string, { task, file, warnings }: ForeignDrops): void {
  const own = dropsFile(folder, task);
  const draft = `${own}.tmp`;
  const { width } = recordLayout(task.scenario);
  const records = new Float64Array(Math.ceil(COPIED_VALUES / width) * width);
  let filled = 0;
  const flush = (): void => {
    appendToCheckpoint(draft, task, { records: records.subarray(0, filled), warnings: [] });
    filled = 0;
  };
  fs.rmSync(draft, { force: true });
  for (const record of readCheckpoint(file, task)) {
    records.set(record, filled);
    filled += width;
    if (filled === records.length) flush();
  }
  flush();
  appendWarnings(own, [...readWarnings(file), ...warnings]);
  writing(own, () => fs.renameSync(draft, own));
  for (const old of [file, warningsFile(file)]) fs.rmSync(old, { force: true });
}
