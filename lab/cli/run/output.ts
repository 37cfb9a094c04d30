import { rm } from 'node:fs/promises';
import path from 'node:path';
import { ueRates } from '../../../shared/files/result/text.js';
import type { RoundResult, RunResult } from '../../../shared/files/result/types.js';
import { bandwidthMhzOf } from '../../../shared/files/scenario/schema/derived.js';
import { writeFileAtomic } from '../../../shared/files/write.js';
import { toCsv, writePlot } from '../../plot/index.js';
import { runPlots } from './plots.js';
import { cellsOf, fifthPercentileUeRate } from './rates.js';

const ROUND_COLUMNS = [
  'round',
  'timeMs',
  'sumRate',
  'feedbackBits',
  'backhaulBits',
  'ownCellAgeMs',
  'otherCellAgeMs',
] as const satisfies (keyof RoundResult)[];
const OPTIONAL_COLUMNS = ['pmiBits', 'sgcs', 'predictionErrorDb'] as const satisfies (keyof RoundResult)[];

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

/** The optional columns come last, so that the others keep their places. */
function roundsCsv({ rounds, serving, scenario }: RunResult): string {
  const bandMhz = bandwidthMhzOf(scenario);
  const optional = OPTIONAL_COLUMNS.filter((column) => rounds.some((round) => round[column] !== undefined));
  const header = [...ROUND_COLUMNS, ...serving.map((_, ue) => `ue${ue}Rate`), ...optional];
  const rows = rounds.map((round) => [
    ...ROUND_COLUMNS.map((column) => round[column]),
    ...ueRates(round),
    ...optional.map((column) => round[column] ?? null),
    ...(bandMhz === undefined ? [] : [round.sumRate * bandMhz, fifthPercentileUeRate(round)]),
  ]);
  return toCsv(bandMhz === undefined ? header : [...header, 'sumRateMbps', 'p5UeRate'], rows);
}

function cellsCsv(result: RunResult): string {
  const bandMhz = bandwidthMhzOf(result.scenario);
  const rows = result.rounds.flatMap((round) =>
    cellsOf(result, round).map(({ bs, ues, rate, weakestUeRate = null, powerW = null }) => {
      return [round.round, bs, ues, rate, bandMhz === undefined ? null : rate * bandMhz, weakestUeRate, powerW];
    }),
  );
  return toCsv(['round', 'bs', 'ues', 'rate', 'rateMbps', 'weakestUeRate', 'powerW'], rows);
}

/** Writes result.json, the tables and the plots into `dir`, in that order, and returns their paths. */
export async function writeRunOutput(dir: string, result: RunResult): Promise<string[]> {
  const written: string[] = [];
  const texts = { 'result.json': resultJson, 'rounds.csv': roundsCsv, 'cells.csv': cellsCsv };
  for (const [name, textOf] of Object.entries(texts)) {
    const file = path.join(dir, name);
    await writeFileAtomic(file, textOf(result));
    written.push(file);
  }
  for (const [name, plot] of Object.entries(runPlots(result))) {
    const base = path.join(dir, name);
    const files = [`${base}.svg`, `${base}.png`];
    if (plot) {
      await writePlot(base, plot);
      written.push(...files);
    } else {
      // An earlier run's plot would pass for this one's.
      await Promise.all(files.map((file) => rm(file, { force: true })));
    }
  }
  return written;
}
