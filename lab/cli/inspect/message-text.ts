import { clipped, counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Json, MatrixDescription } from '../../../shared/network/protocol/describe.js';
import { roundName } from '../../../shared/network/protocol/messages.js';
import { alignColumns } from '../../../shared/text-table.js';
import type { FullMessage } from './message.js';
import { reportLines, short } from './report-text.js';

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
