import { describeEvent, meanSumRate, ueRates } from '../../../shared/files/result/text.js';
import type { LinkName, RoundResult, RunEvent, RunResult } from '../../../shared/files/result/types.js';
import { runFacts, runTitle } from '../../../shared/files/scenario/heading.js';
import { bandwidthMhzOf } from '../../../shared/files/scenario/schema/derived.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import { roundName } from '../../../shared/network/protocol/messages.js';
import { alignColumns, wrapped } from '../../../shared/text-table.js';
import { lastRoundTables } from './last-round.js';
import { fifthPercentileUeRate } from './rates.js';

const MAX_ROUND_ROWS = 26;
const MAX_EVENT_ROWS = 16;
const MAX_REPEATED_EVENTS = 3;
/** From this many UEs on, the weakest is an outlier, and the 5th percentile says more. */
const MANY_UES = 20;
const LINKS: readonly LinkName[] = ['uplink', 'downlink', 'backhaul'];

/** It is left out if no round has a value. */
type Column = [title: string, unit: string, cell: (round: RoundResult) => string | undefined];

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
  const bandMhz = bandwidthMhzOf(result.scenario);
  const possible: Column[] = [
    ['Round', '', ({ round }) => String(round)],
    ['Time', 'ms', ({ timeMs }) => time(timeMs)],
    ['Sum rate', 'bit/s/Hz', ({ sumRate }) => sumRate.toFixed(2)],
    ['Sum rate', 'Mbit/s', ({ sumRate }) => (bandMhz === undefined ? undefined : (sumRate * bandMhz).toFixed(1))],
    result.serving.length < MANY_UES
      ? ['Weakest UE', 'bit/s/Hz', (round) => Math.min(...ueRates(round)).toFixed(2)]
      : ['5th pct. UE', 'bit/s/Hz', (round) => fifthPercentileUeRate(round).toFixed(2)],
    ['Feedback', 'bits', ({ feedbackBits }) => whole(feedbackBits)],
    ['PMI', 'bits', ({ pmiBits }) => (pmiBits === undefined ? undefined : whole(pmiBits))],
    ['SGCS', '', ({ sgcs }) => sgcs?.toFixed(3)],
    ['Prediction', 'error, dB', ({ predictionErrorDb }) => predictionErrorDb?.toFixed(1)],
    ['Backhaul', 'bits', ({ backhaulBits }) => whole(backhaulBits)],
  ];
  const columns = possible.filter(([, , cell]) => rounds.some((round) => cell(round) !== undefined));
  if (agesMatter(result)) {
    columns.push(
      ['Own cell', 'age, ms', ({ ownCellAgeMs }) => age(ownCellAgeMs)],
      ['Other cells', 'age, ms', ({ otherCellAgeMs }) => age(otherCellAgeMs)],
    );
  }
  const lines = alignColumns([
    columns.map(([title]) => title),
    columns.map(([, unit]) => unit),
    ...rounds.map((round) => columns.map(([, , cell]) => cell(round) ?? '-')),
  ]);
  return hidden > 0 ? lines.toSpliced(2 + head.length, 0, `    … ${whole(hidden)} more rounds`) : lines;
}

/** The last round of a long run is one sample of a rate that fluctuates, so a mean says more. */
function rateSummary({ rounds }: RunResult): string[] {
  if (rounds.length < 2) return [];
  const late = rounds.slice(rounds.length > MAX_ROUND_ROWS ? -Math.floor(rounds.length / 4) : -1);
  const [first, end] = [rounds[0].sumRate, meanSumRate(late)];
  const last = rounds[rounds.length - 1].round;
  const when = late.length > 1 ? `on average in rounds ${late[0].round} to ${last}` : `in round ${last}`;
  const percent = 100 * (end / first - 1);
  const change = Number.isFinite(percent) ? ` (${percent < 0 ? '' : '+'}${percent.toFixed(1)} %)` : '';
  return [`Sum rate: ${first.toFixed(2)} in round 0, ${end.toFixed(2)} ${when}${change}.`];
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
  return [
    ...alignColumns([['Overhead', 'Messages', 'Dropped', 'Payload bits', 'Wire bytes'], ...rows], 1),
    'Payload: what a real network would carry, so none for pilots. Wire: protobuf.',
  ];
}

/** Drops and missed deadlines can come every round, and would bury a lost node. Each kind then takes one line. */
function eventRows(events: readonly RunEvent[]): { event: RunEvent; text: string }[] {
  const kindOf = ({ type, link }: RunEvent): string => `${type} ${link}`;
  const repeats = new Map<string, RunEvent[]>();
  for (const event of events.filter(({ type }) => type === 'messages-dropped' || type === 'deadline-missed')) {
    const group = repeats.get(kindOf(event)) ?? [];
    repeats.set(kindOf(event), group);
    group.push(event);
  }
  return events.flatMap((event) => {
    const group = repeats.get(kindOf(event)) ?? [];
    if (group.length <= MAX_REPEATED_EVENTS) return [{ event, text: describeEvent(event) }];
    if (event !== group[0]) return [];
    const count = group.reduce((sum, member) => sum + (member.count ?? 1), 0);
    const total = describeEvent({
      type: event.type,
      link: event.link,
      timeMs: event.timeMs,
      round: event.round,
      count,
    });
    return [{ event, text: `${total} from here to ${roundName(group[group.length - 1].round)}` }];
  });
}

function eventList({ events }: RunResult): string[] {
  if (events.length === 0) return [];
  const { head, hidden, tail } = shorten(eventRows(events), MAX_EVENT_ROWS);
  const rows = [...head, ...tail];
  const time = timeFormat(rows.map(({ event }) => event.timeMs));
  const lines = alignColumns(
    rows.map(({ event }) => [roundName(event.round), `${time(event.timeMs)} ms`]),
    1,
  ).map((when, index) => `  ${when}  ${rows[index].text}`);
  return ['Events', ...(hidden > 0 ? lines.toSpliced(head.length, 0, `  … ${whole(hidden)} more events`) : lines)];
}

function deadlineSummary({ scenario: { timing }, missedDeadlines: missed, rehearsal }: RunResult): string[] {
  if (timing.clock !== 'wall') return [];
  const slowdown = `${rehearsal?.chosen ? 'the chosen' : 'a'} slowdown of ${timing.slowdown}`;
  if (missed === 0) return [`Missed deadlines: none at ${slowdown}.`];
  return [`Missed deadlines: ${whole(missed)} at ${slowdown}. The rates include that lateness.`];
}

function heading({ scenario, plugins = [] }: RunResult): string[] {
  const facts = runFacts(scenario);
  if (plugins.length > 0) {
    facts.push(['Plug-ins', plugins.map(({ name, hash }) => `${clipped(name)} (${hash.slice(0, 8)})`).join(', ')]);
  }
  return [runTitle(scenario), ...facts.map(([label, text]) => `  ${label.padEnd(10)}${text}`)];
}

function partialNotice({ partial, rounds, scenario }: RunResult): string[] {
  const last = rounds.at(-1);
  const when = last ? `after round ${last.round} of ${scenario.rounds}` : 'before round 0';
  return partial ? [`PARTIAL: the run ended ${when}.`] : [];
}

function oneDropNotice({ rounds, scenario }: RunResult): string[] {
  if (rounds.length === 0) return [];
  const clock = scenario.timing.clock === 'wall' ? ' --set timing.clock=virtual' : '';
  return [
    scenario.channel.file === undefined
      ? 'This is one drop, a single random draw. Rates differ between drops, and in some they fall over the rounds.'
      : 'This is one drop. Others have other noise and, if the file has a drop axis, other channels.',
    `For the mean and its interval, run "ecsi sweep${clock}" with the same scenario and --set flags.`,
  ];
}

function warningList({ warnings = [] }: RunResult): string[] {
  const item = (warning: string): string[] => wrapped(warning, 96).map((line, at) => `  ${at ? ' ' : '-'} ${line}`);
  return warnings.length > 0 ? ['Warnings', ...warnings.flatMap(item)] : [];
}

/** A run for a terminal: what ran, its rounds, what they cost, and what went wrong. It ends without a line break. */
export function formatRunReport(result: RunResult): string {
  const paragraphs = [
    heading(result),
    roundTable(result),
    [...partialNotice(result), ...rateSummary(result), acquisitionSummary(result)],
    ...lastRoundTables(result),
    overheadTable(result),
    eventList(result),
    deadlineSummary(result),
    oneDropNotice(result),
    warningList(result),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
