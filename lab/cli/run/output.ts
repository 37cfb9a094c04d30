import path from 'node:path';
import { ueRates } from '../../../shared/files/result/text.js';
import type { RoundResult, RunResult } from '../../../shared/files/result/types.js';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { toCsv, writePlot } from '../../plot/index.js';
import { runPlots } from './plots.js';

const ROUND_COLUMNS = [
  'round',
  'timeMs',
  'sumRate',
  'feedbackBits',
  'backhaulBits',
  'ownCellAgeMs',
  'otherCellAgeMs',
] as const satisfies (keyof RoundResult)[];

/**
 * The scenario comes first and indented, so that it can be read back from the start of a huge file. Each round,
 * node and event takes one line.
 */
function resultJson({ formatVersion, scenario, ...rest }: RunResult): string {
  const members = Object.entries({ formatVersion, scenario, ...rest })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => {
      const records = Array.isArray(value) && typeof value[0] === 'object';
      const text = records
        ? `[\n${value.map((record) => `    ${JSON.stringify(record)}`).join(',\n')}\n  ]`
        : JSON.stringify(value, null, name === 'scenario' ? 2 : 0).replaceAll('\n', '\n  ');
      return `  "${name}": ${text}`;
    });
  return `{\n${members.join(',\n')}\n}\n`;
}

function roundsCsv({ rounds, serving }: RunResult): string {
  const header = [...ROUND_COLUMNS, ...serving.map((_, ue) => `ue${ue}Rate`)];
  const rows = rounds.map((round) => [...ROUND_COLUMNS.map((column) => round[column]), ...ueRates(round)]);
  return toCsv(header, rows);
}

/** Writes result.json, rounds.csv and the plots into `dir`, in that order, and returns their paths. */
export async function writeRunOutput(dir: string, result: RunResult): Promise<string[]> {
  const [json, csv] = ['result.json', 'rounds.csv'].map((name) => path.join(dir, name));
  await writeFileAtomic(json, resultJson(result));
  await writeFileAtomic(csv, roundsCsv(result));
  const written = [json, csv];
  for (const [name, plot] of Object.entries(runPlots(result))) {
    const base = path.join(dir, name);
    await writePlot(base, plot);
    written.push(`${base}.svg`, `${base}.png`);
  }
  return written;
}
