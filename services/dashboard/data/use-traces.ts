import { useRef } from 'preact/hooks';
import type { RoundResult } from '../../../shared/files/result/types.js';
import type { RunSummary, Series } from '../../medium/api/shapes.js';
import type { LineStyle } from '../palette.js';
import { get } from './client.js';
import { type Loaded, useLoaded } from './use-loaded.js';

export interface ShownRun {
  run: RunSummary;
  style: LineStyle;
}

/** A run as the charts need it. */
export interface Trace extends ShownRun {
  series: Series;
  /** The chosen round or, if the run did not get that far, its last. */
  round?: RoundResult;
}

const REST_WHILE_FOLLOWING_MS = 250;

type Held = Pick<Trace, 'series' | 'round'>;

const NO_ROUNDS: Held = { series: { sumRate: [], feedbackBits: [], backhaulBits: [] } };

async function extended(series: Series, run: RunSummary): Promise<Series> {
  while (series.sumRate.length <= run.round) {
    const more = await get<Series>(`runs/${run.id}/series?from=${series.sumRate.length}`);
    if (more.sumRate.length === 0) break;
    const held: Record<string, unknown[] | undefined> = series;
    // A column such as `sgcs` is there only for stretches in which some round has it.
    const column = (part: typeof held, name: string): unknown[] => part[name] ?? (part.sumRate ?? []).map(() => null);
    const names = Object.keys({ ...series, ...more });
    series = Object.fromEntries(names.map((name) => [name, column(held, name).concat(column(more, name))])) as Series;
  }
  return series;
}

async function update(held: Held | undefined, run: RunSummary, chosenRound = Number.POSITIVE_INFINITY): Promise<Held> {
  if (run.state === 'failed' && !run.partial) return NO_ROUNDS;
  const wanted = Math.min(Math.max(chosenRound, 0), run.round);
  const [series, round] = await Promise.all([
    extended((held ?? NO_ROUNDS).series, run),
    wanted < 0 || held?.round?.round === wanted ? held?.round : get<RoundResult>(`runs/${run.id}/rounds/${wanted}`),
  ]);
  return { series, round };
}

/** Fetches only the rounds that it does not have yet. */
export function useTraces(shown: readonly ShownRun[], chosenRound: number | undefined): Loaded<Trace[]> {
  const held = useRef(new Map<string, Held>());
  const version = JSON.stringify([
    chosenRound,
    shown.map(({ run, style }) => [run.id, run.name, run.state, run.round, style]),
  ]);
  const following = chosenRound === undefined && shown.some(({ run }) => run.state === 'running');
  return useLoaded(
    version,
    async () => {
      const traces = await Promise.all(
        shown.map(async (one) => ({ ...one, ...(await update(held.current.get(one.run.id), one.run, chosenRound)) })),
      );
      held.current = new Map(traces.map((trace) => [trace.run.id, trace]));
      return traces;
    },
    following ? REST_WHILE_FOLLOWING_MS : 0,
  );
}
