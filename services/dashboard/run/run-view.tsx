import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { NodeInfo } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import type { Overview, RunSummary } from '../../medium/api/shapes.js';
import { Access } from '../data/access.js';
import { get } from '../data/client.js';
import { go, usePlace } from '../data/place.js';
import { useLoaded } from '../data/use-loaded.js';
import { type ShownRun, useTraces } from '../data/use-traces.js';
import { FaultBar, type Steerable } from '../faults/controls.js';
import { roundName, whole } from '../format.js';
import { Messages } from '../ladder/messages.js';
import { MapPanel } from '../map/map.js';
import { TimelinePanel } from '../timeline/timeline.js';
import { Failure, Notice, Warnings } from '../ui/panel.js';
import { BitsPanel } from './bits.js';
import { CellsPanel, PowerPanel } from './cells.js';
import { DistributionPanel } from './distribution.js';
import { EventsPanel, SettingsPanel } from './facts.js';
import { Readouts } from './readouts.js';
import { AccuracyPanel, SumRatePanel } from './rounds.js';
import { isUnderWay, RunBar } from './run-bar.js';

const OVERVIEW_REST_MS = 800;

interface Props {
  /** The open run, then the overlaid ones. */
  shown: readonly ShownRun[];
  nodes: readonly NodeInfo[];
  onCopy(scenario: Scenario): void;
}

function cautions(run: RunSummary): (string | false | undefined)[] {
  const underWay = isUnderWay(run);
  return [
    run.partial &&
      `This result is partial: the run ended after ${roundName(run.round)} of ${whole(run.lastRound)}. ${run.error ?? ''}`,
    underWay && !!run.missing?.length && `The run goes on without ${clipped(run.missing.join(', '), 200)}.`,
    underWay && run.waitingFor,
    run.storageError,
    run.captureCut && `The capture is not whole. ${run.captureCut}`,
  ];
}

export function RunView({ shown, nodes, onCopy }: Props): JSX.Element {
  const [{ run }] = shown;
  const { readOnly } = useContext(Access);
  const { round: wantedRound } = usePlace();
  // Undefined follows the newest round.
  const chosenRound = wantedRound === undefined ? undefined : Math.min(wantedRound, run.round);
  const onRound = (round: number | undefined, gesture?: string): void =>
    go({ run: run.id, round, message: undefined, report: undefined }, gesture);
  const [changes, setChanges] = useState(0);
  const { value: overview, error } = useLoaded(
    JSON.stringify([run.state, run.round, run.missing, changes]),
    () => get<Overview>(`runs/${run.id}/overview`),
    run.state === 'running' ? OVERVIEW_REST_MS : 0,
  );
  const { value: traces, error: traceError } = useTraces(shown, chosenRound);

  const body = (): JSX.Element => {
    if (!overview || !traces) return <Notice title="Loading…" />;
    if (run.state === 'waiting' || (run.state === 'failed' && !run.partial)) {
      return (
        <>
          <div class="panel idle">
            {run.state === 'waiting' ? (
              <Notice title="This run has not started">{run.waitingFor}</Notice>
            ) : (
              <Notice title="This run failed">{run.failedInPlugin ? <samp>{run.error}</samp> : run.error}</Notice>
            )}
          </div>
          <SettingsPanel overview={overview} />
        </>
      );
    }
    const [trace] = traces;
    const { scenario } = overview;
    const steerable: Steerable | undefined =
      isUnderWay(run) && !readOnly ? { run, scenario, onChanged: () => setChanges((count) => count + 1) } : undefined;
    const overRounds = { chosenRound, onRound };
    return (
      <>
        {steerable && <FaultBar {...steerable} />}
        <Readouts {...{ run, overview, trace }} {...overRounds} />
        <div class="band">
          <MapPanel {...{ run, overview, nodes, steerable }} round={trace.round} />
          <SumRatePanel {...{ traces, scenario }} {...overRounds} />
          <DistributionPanel {...{ traces, overview }} />
        </div>
        <TimelinePanel {...{ run, overview, chosenRound }} />
        <div class="band">
          <Messages {...{ run, overview }} {...overRounds} />
        </div>
        <div class="band">
          <CellsPanel {...{ overview, trace }} />
          <PowerPanel {...{ trace, scenario }} {...overRounds} />
          <BitsPanel series={trace.series} overhead={overview.overhead} {...overRounds} />
        </div>
        <div class="band">
          <AccuracyPanel traces={traces} {...overRounds} />
          <SettingsPanel overview={overview} />
          <EventsPanel overview={overview} onRound={onRound} />
        </div>
      </>
    );
  };

  return (
    <>
      <RunBar run={run} scenario={overview?.scenario} onCopy={onCopy} />
      <Failure text={error ?? traceError} />
      <Warnings warnings={[...cautions(run), ...(overview?.warnings ?? [])]} />
      {body()}
    </>
  );
}
