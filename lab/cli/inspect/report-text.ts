// A report as tables of its fields.

import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { LinkDescription, ReportDescription, WeightField } from '../../../shared/network/protocol/describe.js';
import { roundName } from '../../../shared/network/protocol/messages.js';
import { kindName } from '../../../shared/network/protocol/summarize.js';
import type { PayloadField } from '../../../shared/radio/codebook/codebook.js';
import { alignColumns } from '../../../shared/text-table.js';
import { pmiLines } from './pmi-text.js';

const HEX_BYTES_PER_LINE = 32;

/** Cells by their column's title. */
type Row = Record<string, string | number | undefined>;

export function short(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(4) : String(Number(value.toPrecision(5)));
}

export function* reportLines(report: ReportDescription): Generator<string> {
  const { ue, round, kind, lossless, streams, coveredBs, links, weights, combiners, outside } = report;
  const covered = coveredBs.length > 0 ? `, covering ${coveredBs.map((bs) => `bs${bs}`).join(' ')}` : '';
  yield* ['', `${kindName(kind)} report of ue${ue}, ${roundName(round)}${lossless ? ', lossless' : ''}${covered}`];
  if (streams) {
    const cost = streams.bits > 0 ? `, and says so in ${counted(streams.bits, 'bit')}` : '';
    yield `The UE takes ${counted(streams.count, 'stream')}${cost}.`;
  }
  for (const link of links) yield* linkLines(link, report);
  if (weights) yield* weightLines(weights);
  if (combiners) {
    yield* ['', `Combiners: ${combiners.bits} bits`, ...(lossless ? [] : hexLines(combiners.hex))];
    yield* table(fieldRows(combiners.fields, lossless, 'Stream', 'Antenna'), 1);
  }
  if (outside) {
    const { bits, code, value } = outside;
    yield* ['', `The links left out: ${bits} bits, code ${code}, a norm of ${short(value)}`];
  }
}

function linkHeading({ bs, bits, differential, coding, pmi }: LinkDescription, tracked: boolean): string {
  const base = differential?.base ? `state ${differential.base}` : `the empty ${tracked ? 'state' : 'sum'}`;
  const details = [
    coding && `in the coding ${coding}`,
    differential &&
      `${tracked ? "the prediction's miss, which" : 'a difference that'} takes ${base} to state ${differential.state}`,
    pmi && `${pmi.bits} in a PMI of ${pmi.codebook} with rank ${pmi.rank}, and ${bits - pmi.bits} in gains`,
  ];
  return [`Link from bs${bs}: ${counted(bits, 'bit')}`, ...details.filter(Boolean)].join(', ');
}

function* linkLines(link: LinkDescription, { kind, lossless }: ReportDescription): Generator<string> {
  const { hex, fields, pmi, coding } = link;
  yield* ['', linkHeading(link, kind === 'tracked')];
  if (coding || !lossless) yield* hexLines(hex);
  if (pmi) yield* pmiLines(pmi);
  yield* table(fieldRows(fields, lossless, pmi ? 'Layer' : 'Row', 'Beam'), pmi ? 2 : 1);
}

function* hexLines(hex: string): Generator<string> {
  for (let at = 0; at < hex.length; at += 2 * HEX_BYTES_PER_LINE) {
    yield `  ${hex.slice(at, at + 2 * HEX_BYTES_PER_LINE).replace(/.{8}(?=.)/g, '$& ')}`;
  }
}

function fieldRows(fields: readonly PayloadField[], lossless: boolean, rowTitle: string, beamTitle: string): Row[] {
  return fields.map((field) => ({
    Field: field.name,
    Section: field.section,
    Subband: field.subband,
    [rowTitle]: field.row,
    'Pol.': field.polarization,
    [beamTitle]: field.beam,
    Tap: field.tap,
    Offset: field.bitOffset,
    ...(lossless ? floatCells(field) : codeCells(field)),
  }));
}

function floatCells({ value }: PayloadField): Row {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return { Bits: 64, Code: bytes.toString('hex'), Value: value };
}

function codeCells(field: PayloadField): Row {
  const { name, code, value, meaning } = field;
  const words = meaning ? { Meaning: meaning } : { Value: `${short(value)}${name === 'phase' ? '°' : ''}` };
  return { Bits: binary(field), Code: code, ...words };
}

function* weightLines(weights: readonly WeightField[]): Generator<string> {
  yield* ['', `Rate weights: ${weights.reduce((sum, { bits }) => sum + bits, 0)} bits`];
  const rows = weights.map((field) => ({
    Field: 'weight',
    Subband: field.subband,
    Stream: field.stream,
    Offset: field.bitOffset,
    Bits: binary(field),
    Code: field.code,
    Value: field.value,
  }));
  yield* table(rows, 1);
}

/** Empty columns are left out, and meanings stand flush left at the end. */
function table(rows: readonly Row[], textColumns: number): string[] {
  if (rows.length === 0) return [];
  const titles = Object.keys(rows[0]).filter(
    (title) => title !== 'Meaning' && rows.some((row) => row[title] !== undefined),
  );
  const meanings = [rows[0].Meaning && 'Meaning', ...rows.map((row) => row.Meaning)];
  const lines = alignColumns(
    [titles, ...rows.map((row) => titles.map((title) => String(row[title] ?? '')))],
    textColumns,
  );
  return lines.map((line, index) => `  ${line}  ${meanings[index] ?? ''}`.trimEnd());
}

function binary({ code, bits }: { code: number; bits: number }): string {
  return bits === 0 ? '' : code.toString(2).padStart(bits, '0');
}
