import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import type { RunSummary, Status } from '../../medium/api/shapes.js';
import { Access } from '../data/access.js';
import { go, open, type Place, usePlace } from '../data/place.js';
import type { ShownRun } from '../data/use-traces.js';
import { ScenarioForm } from '../form/scenario-form.js';
import { MOST_LINES, schemeStyles } from '../palette.js';
import { RunView } from '../run/run-view.js';
import { SweepView } from '../sweep/sweep-view.js';
import { Notice, Subject } from '../ui/panel.js';
import { RunList } from './run-list.js';

/** Until the user picks one: the run under way, or else the newest. */
function defaultRun(runs: readonly RunSummary[]): RunSummary | undefined {
  return runs.find(({ state }) => state === 'running' || state === 'paused') ?? runs.at(-1);
}

export function Workspace({ status }: { status: Status }): JSX.Element {
  const { runs, sweeps } = status;
  const { readOnly } = useContext(Access);
  const place = usePlace();
  const [template, setTemplate] = useState<{ scenario: Scenario }>();
  // What was just submitted is not in this status yet.
  const [started, setStarted] = useState<{ before: Status }>();
  const onStarted = (target: Place): void => {
    setStarted({ before: status });
    open(target);
    scrollTo(0, 0);
  };

  const find = (wanted: string | undefined): RunSummary | undefined => runs.find(({ id }) => id === wanted);
  const sweep = sweeps.find(({ id }) => id === place.sweep);
  const run = place.sweep ? undefined : place.run ? find(place.run) : defaultRun(runs);
  const overlaid = [...new Set(place.overlay?.split(','))].flatMap((id) => find(id) ?? []).slice(0, MOST_LINES - 1);
  const listed = run ? [...new Set([run, ...overlaid])] : [];
  const styles = schemeStyles(listed.map(({ scheme }) => scheme));
  const shown = listed.map((one, index): ShownRun => ({ run: one, style: styles[index] }));
  const toggleOverlay = (id: string): void => {
    const ids = overlaid.map((one) => one.id);
    const next = ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
    go({ run: run?.id, overlay: next.join(',') || undefined });
  };

  const view = (): JSX.Element => {
    if (sweep) return <SweepView key={sweep.id} summary={sweep} onStarted={onStarted} />;
    if (run)
      return (
        <RunView key={run.id} shown={shown} nodes={status.nodes} onCopy={(scenario) => setTemplate({ scenario })} />
      );
    if (started?.before === status) return <Notice title="Loading…" />;
    if (place.sweep || place.run) {
      const name = place.sweep ? `sweep ${place.sweep}` : `run ${place.run}`;
      return <Notice title={`This medium has no ${clipped(name)}`}>It may have been deleted.</Notice>;
    }
    return (
      <Notice title="No runs yet">
        {!readOnly && 'Choose a preset and press Start. The defaults are the paper’s scenario.'}
      </Notice>
    );
  };

  return (
    <div class="workspace">
      <aside>
        <RunList
          {...{ runs, sweeps, shown }}
          openSweep={sweep?.id}
          full={overlaid.length === MOST_LINES - 1}
          onToggleOverlay={toggleOverlay}
        />
        {!readOnly && <ScenarioForm template={template} onStarted={onStarted} />}
      </aside>
      <main>
        <Subject.Provider value={{ run: run?.id, sweep: sweep?.id }}>{view()}</Subject.Provider>
      </main>
    </div>
  );
}
