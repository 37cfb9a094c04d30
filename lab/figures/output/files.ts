// The output folder. It collects the experiments of all the commands that wrote to it, so that one report covers them.
import fs from 'node:fs/promises';
import path from 'node:path';
import { InputError, messageOf } from '../../../shared/errors.js';
import { makeFolder, writeFileAtomic } from '../../../shared/files/write.js';
import { renderSvg, toCsv, writePlot } from '../../plot/index.js';
import { buildId } from '../../sweep/build-id.js';
import { claimsData } from '../analysis/claims.js';
import { EXPERIMENTS } from '../catalogue.js';
import { type ExperimentResult, REPRODUCE_FORMAT_VERSION, type ReproduceResult, type Table } from '../types.js';
import { reportHtml } from './report.js';

export const REPORT_FILE = 'report.html';
const RESULT_FILE = 'reproduce.json';

export interface OutputFolder {
  checkpoint: string;
  /** Writes each figure as SVG, PNG and CSV, and then the result and the report of the whole folder. */
  add(experiments: readonly ExperimentResult[]): Promise<void>;
}

export function reproductionOf(experiments: ExperimentResult[]): ReproduceResult {
  return { formatVersion: REPRODUCE_FORMAT_VERSION, version: buildId(), experiments };
}

/** What earlier commands left in the folder. Its drawings go into `svgs`. */
async function readEarlier(
  file: string,
  svgs: Map<string, string>,
  onNotice: (message: string) => void,
): Promise<ExperimentResult[]> {
  const text = await fs.readFile(file, 'utf8').catch(() => undefined);
  if (text === undefined) return [];
  try {
    const earlier = JSON.parse(text) as ReproduceResult;
    if (earlier.formatVersion > REPRODUCE_FORMAT_VERSION) {
      throw new InputError(`${file} is from a newer ecsi. Upgrade ecsi, or choose another --out.`);
    }
    for (const { name, plot } of earlier.experiments.flatMap(({ figures }) => figures)) {
      svgs.set(name, await renderSvg(plot));
    }
    // Damage must show now, and not after the computation.
    reportHtml(earlier, svgs);
    return earlier.experiments.map(({ version = earlier.version, ...experiment }) =>
      version === buildId() ? experiment : { ...experiment, version },
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    onNotice(`The report will leave out what ${file} holds: ${messageOf(error)}`);
    return [];
  }
}

export async function openOutputFolder(folder: string, onNotice: (message: string) => void): Promise<OutputFolder> {
  const svgs = new Map<string, string>();
  const earlier = await readEarlier(path.join(folder, RESULT_FILE), svgs, onNotice);
  const byName = new Map(earlier.map((experiment) => [experiment.name, experiment]));
  const checkpoint = path.join(folder, 'checkpoint');
  try {
    for (const each of [folder, checkpoint]) {
      makeFolder(each);
      await fs.access(each, fs.constants.W_OK);
    }
  } catch (error) {
    throw new InputError(`Cannot write to the output folder ${folder}: ${messageOf(error)}`);
  }
  const write = (name: string, text: string): Promise<void> => writeFileAtomic(path.join(folder, name), text);
  const writeTable = (name: string, { header, rows }: Table): Promise<void> =>
    write(`${name}.csv`, toCsv(header, rows));

  async function add(experiments: readonly ExperimentResult[]): Promise<void> {
    for (const experiment of experiments) {
      byName.set(experiment.name, experiment);
      for (const { name, plot } of experiment.figures) svgs.set(name, await writePlot(path.join(folder, name), plot));
      for (const { name, data } of [...experiment.figures, ...experiment.findings]) {
        if (data) await writeTable(name, data);
      }
    }
    const all = reproductionOf(EXPERIMENTS.flatMap(({ name }) => byName.get(name) ?? []));
    const claims = claimsData(all.experiments);
    if (claims.rows.length > 0) await writeTable('claims', claims);
    await write(RESULT_FILE, `${JSON.stringify(all)}\n`);
    await write(REPORT_FILE, reportHtml(all, svgs));
  }

  return { checkpoint, add };
}
