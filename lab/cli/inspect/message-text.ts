import { clipped, counted } from '../../../shared/files/scenario/schema/wording.js';
import type {
  Json,
  LinkDescription,
  MatrixDescription,
  ReportDescription,
  WeightField,
} from '../../../shared/network/protocol/describe.js';
import { roundName } from '../../../shared/network/protocol/messages.js';
import type { PayloadField } from '../../../shared/radio/codebook/index.js';
import { alignColumns } from '../../../shared/text-table.js';
import type { FullMessage } from './message.js';

const HEX_BYTES_PER_LINE = 32;

export function* messageAsText(message: FullMessage): Generator<string> {
  const { frame, type, from, to, link, round, sentMs, arrivalMs, dropped, payloadBits, wireBytes } = message;
  yield `Frame ${frame}: ${type} from ${from} to ${to}, ${link}, ${roundName(round)}`;
  yield `Sent at ${sentMs} ms, ${dropped ? 'dropped. It was due' : 'arrived'} at ${arrivalMs} ms.`;
  if (link !== 'control') yield `${counted(payloadBits, 'payload bit')}, ${counted(wireBytes, 'wire byte')}.`;
  yield* rateLines(message);
  if (Object.keys(message.fields).length > 0) yield '';
  for (const [name, value] of Object.entries(message.fields)) yield* fieldLines(name, value, '');
  for (const report of message.reports) yield* reportLines(report);
}

function rateLines({ rates: { before, after }, from, to }: FullMessage): string[] {
  const ue = from.startsWith('ue') ? from : to;
  const rows = [before, after].flatMap((rates, isAfter) => {
    if (!rates) return [];
    const own = rates.ueRate === undefined ? '' : `, ${ue} ${rates.ueRate.toFixed(2)}`;
    return [
      [
        isAfter ? 'After it,' : 'Before it,',
        `round ${rates.round}: sum rate ${rates.sumRate.toFixed(2)}${own} bit/s/Hz.`,
      ],
    ];
  });
  return alignColumns(rows, 2);
}

function short(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  return Math.abs(value) < 1e-3 ? value.toExponential(4) : String(Number(value.toPrecision(5)));
}

function* fieldLines(name: string, value: Json, indent: string): Generator<string> {
  if (Array.isArray(value)) {
    if (value.every((item) => typeof item !== 'object')) yield `${indent}${name}: [${value.join(', ')}]`;
    else for (const [i, item] of value.entries()) yield* fieldLines(`${name}[${i}]`, item, indent);
  } else if (typeof value !== 'object' || value === null) {
    yield `${indent}${name}: ${clipped(String(value))}`;
  } else if ('energy' in value) {
    const { rows, cols, energy, real = [], imaginary = [] } = value as MatrixDescription;
    yield `${indent}${name}: ${rows} x ${cols} matrix, energy ${short(energy)}`;
    for (const [row, parts] of real.entries()) {
      const entries = parts.map((part, col) => `${part}${imaginary[row][col] < 0 ? '' : '+'}${imaginary[row][col]}j`);
      yield `${indent}  ${entries.join(' ')}`;
    }
  } else {
    yield `${indent}${name}:`;
    for (const [key, field] of Object.entries(value)) yield* fieldLines(key, field, `${indent}  `);
  }
}

function* reportLines({ ue, round, kind, lossless, coveredBs, links, weights }: ReportDescription): Generator<string> {
  const covered = coveredBs.length > 0 ? `, covering ${coveredBs.map((bs) => `bs${bs}`).join(' ')}` : '';
  yield* ['', `${kind.toUpperCase()} report of ue${ue}, ${roundName(round)}${lossless ? ', lossless' : ''}${covered}`];
  for (const link of links) yield* linkLines(link, lossless);
  if (weights) yield* weightLines(weights);
}

function* linkLines({ bs, bits, hex, differential, fields }: LinkDescription, lossless: boolean): Generator<string> {
  const base = differential?.base ? `state ${differential.base}` : 'the empty sum';
  const change = differential ? `, a difference that takes ${base} to state ${differential.state}` : '';
  yield* ['', `Link from bs${bs}: ${counted(bits, 'bit')}${change}`];
  for (let at = 0; at < hex.length && !lossless; at += 2 * HEX_BYTES_PER_LINE) {
    yield `  ${hex.slice(at, at + 2 * HEX_BYTES_PER_LINE).replace(/.{8}(?=.)/g, '$& ')}`;
  }
  const rows = fields.map((field) => [
    field.name,
    String(field.row ?? ''),
    String(field.beam ?? ''),
    String(field.bitOffset),
    ...(lossless
      ? ['64', float64Hex(field.value), String(field.value)]
      : [binary(field), String(field.code), meaning(field)]),
  ]);
  yield* table([['Field', 'Row', 'Beam', 'Offset', 'Bits', 'Code', 'Value'], ...rows]);
}

function* weightLines(weights: readonly WeightField[]): Generator<string> {
  yield* ['', `Rate weights: ${weights.reduce((sum, { bits }) => sum + bits, 0)} bits`];
  const rows = weights.map((field) =>
    ['weight', field.stream, field.bitOffset, binary(field), field.code, field.value].map(String),
  );
  yield* table([['Field', 'Stream', 'Offset', 'Bits', 'Code', 'Value'], ...rows]);
}

function table(rows: readonly string[][]): string[] {
  return alignColumns(rows, 1).map((line) => `  ${line}`);
}

function binary({ code, bits }: { code: number; bits: number }): string {
  return bits === 0 ? '' : code.toString(2).padStart(bits, '0');
}

function float64Hex(value: number): string {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return bytes.toString('hex');
}

function meaning({ name, value }: PayloadField): string {
  return name === 'phase' ? `${short(value)}°` : short(value);
}
