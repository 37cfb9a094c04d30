// Both forms are made line by line while the capture is read, so that their memory does not grow with it.
import type { CapturedScore, CaptureReader } from '../../../shared/files/capture/reader.js';
import { clipped, counted } from '../../../shared/files/scenario/schema/wording.js';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { Filter } from './filter.js';
import { INSPECT_FORMAT_VERSION, type Row, rowOf } from './row.js';
import { Totals } from './totals.js';

export interface Selection {
  filter?: Filter;
  limit?: number;
  totalsOnly: boolean;
}

/** A width below 0 is flush left. */
type Column = [title: string, width: number, cell: (row: Row) => string | number];

class Tally {
  readonly totals = new Totals();
  matched = 0;
  listed = 0;

  /** The rows to list, and the scores between them. */
  *read(
    capture: CaptureReader,
    { filter, limit = Number.POSITIVE_INFINITY, totalsOnly }: Selection,
  ): Generator<Row | CapturedScore> {
    for (const item of capture) {
      if (item.kind === 'score') {
        yield item;
      } else if (!filter || filter(item)) {
        this.totals.add(item);
        this.matched++;
        if (totalsOnly || this.listed >= limit) continue;
        this.listed++;
        yield rowOf(item);
      }
    }
  }
}

function columnsFor({ settings }: CaptureReader): Column[] {
  const nodeWidth = settings.centralized ? -12 : -6;
  return [
    ['Frame', 6, ({ frame }) => frame],
    ['Round', 5, ({ round }) => (round === ACQUISITION ? 'acq' : round)],
    ['Sent ms', 9, ({ sentMs }) => sentMs.toFixed(3)],
    ['Arrived', 9, ({ arrivalMs, dropped }) => (dropped ? 'dropped' : arrivalMs.toFixed(3))],
    ['From', nodeWidth, ({ from }) => from],
    ['To', nodeWidth, ({ to }) => to],
    ['Link', -8, ({ link }) => link],
    ['Type', settings.srs ? -17 : -16, ({ type }) => type],
    ['Bits', 7, ({ link, payloadBits }) => (link === 'control' ? '-' : payloadBits)],
    ['Bytes', 7, ({ link, wireBytes }) => (link === 'control' ? '-' : wireBytes)],
    ['Content', 0, ({ summary }) => summary],
  ];
}

function line(columns: readonly Column[], text: (column: Column) => string | number): string {
  const cells = columns.map((column) => {
    const width = column[1];
    return width < 0 ? String(text(column)).padEnd(-width) : String(text(column)).padStart(width);
  });
  return cells.join('  ').trimEnd();
}

function heading({ scenario, settings }: CaptureReader): string {
  const { scheme, architecture, seed, drop } = scenario;
  const size = `${counted(settings.bsCount, 'BS')}, ${counted(settings.ueCount, 'UE')}`;
  return clipped(`${scheme}, ${architecture}, ${size}, seed ${seed}, drop ${drop}`, 200);
}

export function* listAsText(capture: CaptureReader, selection: Selection): Generator<string> {
  const { filter, limit, totalsOnly } = selection;
  const columns = columnsFor(capture);
  const tally = new Tally();
  let headed = false;
  yield* [heading(capture), ''];
  for (const item of tally.read(capture, selection)) {
    if ('kind' in item) {
      if (filter || totalsOnly || tally.listed === limit) continue;
      const place = `${String(item.frame).padStart(6)}  ${String(item.round).padStart(5)}`;
      yield `${place}  ---- sum rate ${item.sumRate.toFixed(2)} bit/s/Hz`;
      continue;
    }
    if (!headed) yield line(columns, ([title]) => title);
    headed = true;
    yield line(columns, ([, , cell]) => cell(item));
  }
  if (tally.matched === 0) {
    yield filter ? 'No message passes the filters.' : 'The capture holds no message.';
    return;
  }
  if (!totalsOnly) yield* tally.matched > tally.listed ? [`… and ${tally.matched - tally.listed} more`, ''] : [''];
  const partial = capture.warnings.length > 0 ? ', incomplete' : '';
  yield* tally.totals.table(`Totals${filter ? ', filtered' : ''}${partial}`);
}

export function* listAsJson(capture: CaptureReader, selection: Selection): Generator<string> {
  const tally = new Tally();
  const sumRates: { round: number; sumRate: number }[] = [];
  let previous: string | undefined;
  yield* ['{', `  "formatVersion": ${INSPECT_FORMAT_VERSION},`];
  if (!selection.totalsOnly) yield '  "messages": [';
  for (const item of tally.read(capture, selection)) {
    if ('kind' in item) {
      sumRates.push({ round: item.round, sumRate: item.sumRate });
      continue;
    }
    if (previous) yield `${previous},`;
    previous = `    ${JSON.stringify(item)}`;
  }
  if (previous) yield previous;
  if (!selection.totalsOnly) yield '  ],';
  const { scenario, warnings } = capture;
  const rest = {
    matched: tally.matched,
    totals: tally.totals.byLink,
    totalsByType: tally.totals.byType,
    rounds: sumRates,
    scenario,
    complete: warnings.length === 0,
    warnings,
  };
  yield JSON.stringify(rest, null, 2).slice('{\n'.length);
}
