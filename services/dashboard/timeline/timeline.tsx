import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { Journey, Leg } from '../../medium/api/journey.js';
import type { Overview, RunSummary } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { go, linkOf, usePlace } from '../data/place.js';
import { useLoaded } from '../data/use-loaded.js';
import { milliseconds, roundName } from '../format.js';
import { Swatch } from '../plot/legend.js';
import { Choice, Pager, Select } from '../ui/controls.js';
import { Failure, Notice, Panel } from '../ui/panel.js';
import { LEG_KEYS, spanOf, totalText, Waterfall } from './waterfall.js';

const ROUNDS_SHOWN = { usual: 8, enlarged: 32 };
const REST_WHILE_RUNNING_MS = 900;
const ROWS = [
  ['rounds', 'By round'],
  ['BSs', 'By BS'],
] as const;

const ENDINGS: Record<Exclude<Journey['outcome'], 'used'>, string> = {
  dropped: 'No precoder used it.',
  overtaken: 'A newer report came before the next precoders.',
  refused: 'It was refused, since it did not fit the state that the receiver held.',
  unused: 'The BS sent no precoders that rest on it.',
  open: 'It is still on its way where the messages end.',
};

function legText({ kind, from, to, startMs, endMs, dropped }: Leg): string {
  const where = kind === 'wait' ? `waits at ${from}` : `${from} → ${to}`;
  return `${where.replace('central-unit', 'CU')}: ${dropped ? 'dropped' : milliseconds(endMs - startMs)}`;
}

/** Each leg that is a message opens it in the ladder. */
function Legs({ runId, journey }: { runId: string; journey: Journey }): JSX.Element {
  const { ue, bs, round, legs, outcome, use } = journey;
  const step = (text: string, message: Leg['message']): JSX.Element =>
    message ? (
      <button
        type="button"
        class="link"
        onClick={() =>
          go({
            run: runId,
            round: message.round,
            message: `${message.round}.${message.index}`,
            node: undefined,
            link: `${ue}.${bs}`,
            report: round,
          })
        }
      >
        {text}
      </button>
    ) : (
      <span>{text}</span>
    );
  return (
    <ol class="legs" aria-label="Legs">
      {legs.map((leg, index) => (
        <li key={index}>
          <Swatch {...LEG_KEYS[leg.kind]} /> {step(legText(leg), leg.message)}
        </li>
      ))}
      <li class="ending">
        {outcome === 'used'
          ? step(`used by bs${bs} in ${roundName(use?.round ?? round)}, after ${totalText(journey)}`, use)
          : ENDINGS[outcome]}
      </li>
    </ol>
  );
}

/** The stretch of reports that holds a round or, if there are none in it, the recent ones. */
async function loadJourneys(path: string, count: number, round: number | undefined): Promise<Journey[]> {
  // Acquisition takes long, so it stands by itself.
  const query =
    round === ACQUISITION ? `round=${round}` : `count=${count}&round=${count * Math.floor((round ?? 0) / count)}`;
  const found = round === undefined ? [] : await get<Journey[]>(`${path}?${query}`);
  const all = found.length > 0 ? found : await get<Journey[]>(`${path}?count=${count}`);
  return all.filter(({ legs }) => legs.length > 0);
}

function slowest(journeys: readonly Journey[]): Journey | undefined {
  const durationOf = (journey: Journey): number =>
    spanOf(journey).reduce((from, to) => to - from) + 1e-6 * journey.legs.length;
  return journeys.toSorted((a, b) => durationOf(b) - durationOf(a)).at(0);
}

interface Props {
  run: RunSummary;
  overview: Overview;
  chosenRound: number | undefined;
}

/** One UE's reports, each from the UE to the precoders of one BS. */
export function TimelinePanel({ run, overview: { scenario, serving = [] }, chosenRound }: Props): JSX.Element {
  const place = usePlace();
  const [rows, setRows] = useState<(typeof ROWS)[number][0]>('rounds');
  const link = linkOf(place);
  const ue = Math.min(link?.ue ?? 0, scenario.ue.count - 1);
  const wanted = place.report ?? chosenRound;
  const count = ROUNDS_SHOWN[place.panel === 'timeline' ? 'enlarged' : 'usual'];
  const stretch = wanted === undefined ? undefined : Math.floor(wanted / count);
  const { value: all, error } = useLoaded(
    JSON.stringify([ue, count, stretch, run.state, run.round]),
    () => loadJourneys(`runs/${run.id}/journeys/${ue}`, count, wanted),
    run.state === 'running' ? REST_WHILE_RUNNING_MS : 0,
  );
  const ueOptions = useMemo(() => serving.map((_, id) => [id, `ue${id}`] as const), [serving.length]);

  const journeys = all ?? [];
  const round = (journeys.findLast((one) => one.round <= (wanted ?? run.round)) ?? journeys.at(0))?.round;
  const ofRound = journeys.filter((one) => one.round === round);
  // The other cells' links cross the backhaul, which is what a user comes to see.
  const followed =
    ofRound.find(({ bs }) => bs === link?.bs) ??
    ofRound.find(({ bs }) => bs === slowest(journeys)?.bs) ??
    ofRound.at(0);
  const follow = (to: { ue: number; bs: number; round: number }): void =>
    go({ run: run.id, link: `${to.ue}.${to.bs}`, report: to.round }, 'follow');

  const tools = (
    <>
      <Select
        label="Reports of"
        options={ueOptions}
        value={ue}
        onChange={(id) => go({ run: run.id, link: String(id) })}
      />
      {followed && (
        <>
          <Select
            label="To the precoders of"
            options={ofRound.map(({ bs }) => [bs, `to bs${bs}${serving[ue] === bs ? ' (own)' : ''}`] as const)}
            value={followed.bs}
            onChange={(bs) => follow({ ...followed, bs })}
          />
          <Pager
            what="report"
            text={roundName(followed.round)}
            earlier={
              followed.round > ACQUISITION &&
              (() => follow({ ...followed, round: Math.min(wanted ?? followed.round, followed.round) - 1 }))
            }
            later={
              followed.round < run.round &&
              (() => follow({ ...followed, round: Math.min(Math.max(wanted ?? -1, followed.round) + 1, run.round) }))
            }
          />
          <Choice label="Rows" options={ROWS} value={rows} onChange={setRows} />
        </>
      )}
    </>
  );
  return (
    <Panel title="Timeline" name="timeline" tools={tools}>
      <Failure text={error} />
      {followed ? (
        <>
          <Legs runId={run.id} journey={followed} />
          <Waterfall
            journeys={rows === 'BSs' ? ofRound : journeys.filter(({ bs }) => bs === followed.bs)}
            followed={followed}
            labelOf={(one) =>
              rows === 'BSs' ? `bs${one.bs}` : one.round === ACQUISITION ? 'CSI' : roundName(one.round)
            }
            onFollow={follow}
          />
        </>
      ) : (
        <Notice title={all ? `No report of ue${ue} is at hand` : 'Loading…'} />
      )}
    </Panel>
  );
}
