// A report as tables of its fields.
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { LinkDescription, ReportDescription, WeightField } from '../../../shared/network/protocol/describe.js';
import { roundName } from '../../../shared/network/protocol/messages.js';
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
  const { ue, round, kind, lossless, streams, coveredBs, links, weights } = report;
  const covered = coveredBs.length > 0 ? `, covering ${coveredBs.map((bs) => `bs${bs}`).join(' ')}` : '';
  yield* ['', `${kind.toUpperCase()} report of ue${ue}, ${roundName(round)}${lossless ? ', lossless' : ''}${covered}`];
  if (streams) {
    const cost = streams.bits > 0 ? `, and says so in ${counted(streams.bits, 'bit')}` : '';
    yield `The UE takes ${counted(streams.count, 'stream')}${cost}.`;
  }
  for (const link of links) yield* linkLines(link, lossless);
  if (weights) yield* weightLines(weights);
}

function linkHeading({ bs, bits, differential, coding, pmi }: LinkDescription): string {
  const base = differential?.base ? `state ${differential.base}` : 'the empty sum';
  const details = [
    coding && `in the coding ${coding}`,
    differential && `a difference that takes ${base} to state ${differential.state}`,
    pmi && `${pmi.bits} in a PMI of ${pmi.codebook} with rank ${pmi.rank}, and ${bits - pmi.bits} in gains`,
  ];
  return [`Link from bs${bs}: ${counted(bits, 'bit')}`, ...details.filter(Boolean)].join(', ');
}

function* linkLines(link: LinkDescription, lossless: boolean): Generator<string> {
  const { hex, fields, pmi, coding } = link;
  yield* ['', linkHeading(link)];
  for (let at = 0; at < hex.length && (coding || !lossless); at += 2 * HEX_BYTES_PER_LINE) {
    yield `  ${hex.slice(at, at + 2 * HEX_BYTES_PER_LINE).replace(/.{8}(?=.)/g, '$& ')}`;
  }
  if (pmi) yield* pmiLines(pmi);
  const rows = fields.map((field) => ({
    Field: field.name,
    Section: field.section,
    Subband: field.subband,
    [pmi ? 'Layer' : 'Row']: field.row,
    'Pol.': field.polarization,
    Beam: field.beam,
    Tap: field.tap,
    Offset: field.bitOffset,
    ...(lossless ? floatCells(field) : codeCells(field)),
  }));
  yield* table(rows, pmi ? 2 : 1);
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
