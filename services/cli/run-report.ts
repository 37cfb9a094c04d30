import type { LinkName, RoundResult, RunResult } from '../../shared/runtime/result.js';
import { describeEvent, ueRates } from '../../shared/runtime/result-text.js';
import { runFacts, runTitle } from '../../shared/scenario/heading.js';
import type { Scenario } from '../../shared/scenario/types.js';
import { alignColumns } from '../../shared/text-table.js';

const MAX_ROUND_ROWS = 26;
const MAX_EVENT_ROWS = 16;
const LINKS: readonly LinkName[] = ['uplink', 'downlink', 'backhaul'];

function whole(count: number): string {
  return count.toLocaleString('en-US');
}

/** To a microsecond, without trailing zeros. */
function milliseconds(ms: number): string {
  return String(Number(ms.toFixed(3)));
}

/** As many decimals as the column needs, the same in every row. */
function timeFormat(times: readonly (number | null)[]): (ms: number | null) => string {
  const decimals = Math.max(0, ...times.map((ms) => milliseconds(ms ?? 0).split('.')[1]?.length ?? 0));
  const smallest = Math.min(...times.map((ms) => ms || Infinity));
  return (ms) => ms?.toFixed(Math.min(decimals, smallest < 1 ? 3 : 2)) ?? '-';
}

/** The start and end of a long list, and how many items lie between them. */
function shorten<Item>(items: readonly Item[], max: number): { head: Item[]; hidden: number; tail: Item[] } {
  if (items.length <= max) return { head: [...items], hidden: 0, tail: [] };
  const kept = Math.floor(max * 0.4);
  return { head: items.slice(0, kept), hidden: items.length - 2 * kept, tail: items.slice(-kept) };
}

/** Whether a report can be older than one round. On ideal links the ages say nothing. */
function agesMatter({ scenario: { backhaul, uplink, timing }, events }: RunResult): boolean {
  const impaired = [backhaul.latencyMs, backhaul.jitterMs, backhaul.loss, uplink.latencyMs, uplink.loss].some(Boolean);
  const scripted = Boolean(backhaul.links ?? backhaul.outages ?? backhaul.changes);
  return impaired || scripted || backhaul.rateMbps !== 'unlimited' || timing.clock === 'wall' || events.length > 0;
}

function roundTable(result: RunResult): string[] {
  if (result.rounds.length === 0) return ['No round was completed.'];
  const { head, hidden, tail } = shorten(result.rounds, MAX_ROUND_ROWS);
  const rounds = [...head, ...tail];
  const time = timeFormat(rounds.map(({ timeMs }) => timeMs));
  const age = timeFormat(rounds.flatMap((round) => [round.ownCellAgeMs, round.otherCellAgeMs]));
  const columns: [title: string, unit: string, cell: (round: RoundResult) => string][] = [
    ['Round', '', ({ round }) => String(round)],
    ['Time', 'ms', ({ timeMs }) => time(timeMs)],
    ['Sum rate', 'bit/s/Hz', ({ sumRate }) => sumRate.toFixed(2)],
    ['Weakest UE', 'bit/s/Hz', (round) => Math.min(...ueRates(round)).toFixed(2)],
    ['Feedback', 'bits', ({ feedbackBits }) => whole(feedbackBits)],
    ['Backhaul', 'bits', ({ backhaulBits }) => whole(backhaulBits)],
  ];
  if (agesMatter(result)) {
    columns.push(
      ['Own cell', 'age, ms', ({ ownCellAgeMs }) => age(ownCellAgeMs)],
      ['Other cells', 'age, ms', ({ otherCellAgeMs }) => age(otherCellAgeMs)],
    );
  }
  const lines = alignColumns([
    columns.map(([title]) => title),
    columns.map(([, unit]) => unit),
    ...rounds.map((round) => columns.map(([, , cell]) => cell(round))),
  ]);
  return hidden > 0 ? lines.toSpliced(2 + head.length, 0, `    … ${whole(hidden)} more rounds`) : lines;
}

/** On a moving channel the last round is one sample of a rate that fluctuates, so a mean says more. */
function rateSummary({ rounds }: RunResult): string[] {
  const [first, last] = [rounds.at(0), rounds.at(-1)];
  if (!first || !last || first === last) return [];
  const percent = 100 * (last.sumRate / first.sumRate - 1);
  const change = Number.isFinite(percent) ? ` (${percent < 0 ? '' : '+'}${percent.toFixed(1)} %)` : '';
  const lines = [
    `Sum rate: ${first.sumRate.toFixed(2)} in round ${first.round}, ${last.sumRate.toFixed(2)} in round ${last.round}${change}.`,
  ];
  if (rounds.length > MAX_ROUND_ROWS) {
    const late = rounds.slice(-Math.floor(rounds.length / 4));
    const mean = late.reduce((sum, { sumRate }) => sum + sumRate, 0) / late.length;
    lines.push(`Mean of rounds ${late[0].round} to ${last.round}: ${mean.toFixed(2)} bit/s/Hz.`);
  }
  return lines;
}

function acquisitionSummary({ acquisitionMs, acquisitionOverhead: { uplink, backhaul } }: RunResult): string {
  const backhaulCost =
    backhaul.messages > 0
      ? `${whole(backhaul.payloadBits)} backhaul bits in ${whole(backhaul.messages)} messages`
      : 'no backhaul';
  return `Acquisition: ${milliseconds(acquisitionMs)} ms, ${whole(uplink.payloadBits)} uplink bits, ${backhaulCost}.`;
}

function overheadTable({ overhead }: RunResult): string[] {
  const rows = LINKS.map((link) => {
    const { messages, dropped, payloadBits, wireBytes } = overhead[link];
    return [link, ...[messages, dropped, payloadBits, wireBytes].map(whole)];
  });
  return alignColumns([['Overhead', 'Messages', 'Dropped', 'Payload bits', 'Wire bytes'], ...rows], 1);
}

function eventList({ events }: RunResult): string[] {
  if (events.length === 0) return [];
  const { head, hidden, tail } = shorten(events, MAX_EVENT_ROWS);
  const listed = [...head, ...tail];
  const time = timeFormat(listed.map(({ timeMs }) => timeMs));
  const lines = alignColumns(
    listed.map(({ round, timeMs }) => [round < 0 ? 'acquisition' : `round ${round}`, `${time(timeMs)} ms`]),
    1,
  ).map((when, index) => `  ${when}  ${describeEvent(listed[index])}`);
  return ['Events', ...(hidden > 0 ? lines.toSpliced(head.length, 0, `  … ${whole(hidden)} more events`) : lines)];
}

function deadlineSummary({ clock, slowdown }: Scenario['timing'], missed: number): string[] {
  if (missed > 0) {
    return [
      `Missed deadlines: ${whole(missed)} at a slowdown of ${slowdown}.`,
      'The rates include that lateness. If the machine was too slow, raise timing.slowdown.',
    ];
  }
  return clock === 'wall' ? [`Missed deadlines: none at a slowdown of ${slowdown}.`] : [];
}

/** A run for a terminal: what ran, its rounds, what they cost, and what went wrong. It ends without a line break. */
export function formatRunReport(result: RunResult): string {
  const paragraphs = [
    [runTitle(result.scenario), ...runFacts(result.scenario).map(([label, text]) => `  ${label.padEnd(10)}${text}`)],
    roundTable(result),
    [...rateSummary(result), acquisitionSummary(result)],
    overheadTable(result),
    eventList(result),
    deadlineSummary(result.scenario.timing, result.missedDeadlines),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
