import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NodeInfo } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Overview } from '../../medium/api/shapes.js';
import { get } from '../data/client.js';
import { useLoaded } from '../data/use-loaded.js';
import { type ShownRun, useTraces } from '../data/use-traces.js';
import { Messages } from '../ladder/messages.js';
import { MapPanel } from '../map/map.js';
import { Failure, Notice } from '../ui/panel.js';
import { BitsPanel } from './bits.js';
import { EventsPanel, SettingsPanel } from './facts.js';
import { DistributionPanel, SumRatePanel } from './rates.js';
import { Readouts } from './readouts.js';
import { RunBar } from './run-bar.js';

const OVERVIEW_REST_MS = 800;

interface Props {
  /** The open run, then the overlaid ones. */
  shown: readonly ShownRun[];
  nodes: readonly NodeInfo[];
  onCopy(scenario: Scenario): void;
}

export function RunView({ shown, nodes, onCopy }: Props): JSX.Element {
  const [{ run }] = shown;
  // Undefined follows the newest round.
  const [chosenRound, setChosenRound] = useState<number>();
  const [chosenNode, setChosenNode] = useState<string>();
  const [changes, setChanges] = useState(0);
  const version = JSON.stringify([run.state, run.round, run.missing, changes]);
  const { value: overview, error } = useLoaded(
    version,
    () => get<Overview>(`runs/${run.id}/overview`),
    run.state === 'running' ? OVERVIEW_REST_MS : 0,
  );
  const traces = useTraces(shown, chosenRound);
  const trace = traces.value?.[0];

  const body = (): JSX.Element => {
    if (!overview || !traces.value || !trace) return <Notice title="Loading…" />;
    if (run.state === 'waiting' || run.state === 'failed') {
      return (
        <div class="panels idle">
          <div class="panel">
            {run.state === 'waiting' ? (
              <Notice title="This run has not started">{run.waitingFor}</Notice>
            ) : (
              <Notice title="This run failed">{run.error}</Notice>
            )}
          </div>
          <SettingsPanel overview={overview} />
        </div>
      );
    }
    return (
      <>
        <Readouts {...{ run, trace, chosenRound }} onRound={setChosenRound} />
        <div class="panels">
          <MapPanel {...{ run, overview, nodes, chosenNode }} round={trace.round} onNode={setChosenNode} />
          <SumRatePanel
            traces={traces.value}
            scenario={overview.scenario}
            {...{ chosenRound }}
            onRound={setChosenRound}
          />
          <DistributionPanel traces={traces.value} />
          <BitsPanel series={trace.series} overhead={overview.overhead} />
          <Messages {...{ run, overview, chosenRound, chosenNode }} onRound={setChosenRound} onNode={setChosenNode} />
          <SettingsPanel overview={overview} />
          <EventsPanel overview={overview} onRound={setChosenRound} />
        </div>
      </>
    );
  };

  return (
    <>
      <RunBar
        run={run}
        scenario={overview?.scenario}
        onCopy={onCopy}
        onChanged={() => setChanges((count) => count + 1)}
      />
      <Failure text={error ?? traces.error} />
      {body()}
    </>
  );
}
