import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { RunSummary, Status } from '../../medium/api/shapes.js';
import type { ShownRun } from '../data/use-traces.js';
import { ScenarioForm } from '../form/scenario-form.js';
import { RUN_STYLES } from '../palette.js';
import { RunView } from '../run/run-view.js';
import { Notice } from '../ui/panel.js';
import { RunList } from './run-list.js';

/** Until the user picks one: the run under way, or else the newest. */
function defaultRun(runs: readonly RunSummary[]): RunSummary | undefined {
  return runs.find(({ state }) => state === 'running' || state === 'paused') ?? runs.at(-1);
}

export function Workspace({ status }: { status: Status }): JSX.Element {
  const [picked, setPicked] = useState<RunSummary>();
  // The id that has each overlay style, so that a run keeps its colour when another is taken away.
  const [overlaid, setOverlaid] = useState<(string | undefined)[]>(RUN_STYLES.slice(1).map(() => undefined));
  const [template, setTemplate] = useState<{ scenario: Scenario }>();

  const find = (wanted: string | undefined): RunSummary | undefined => status.runs.find(({ id }) => id === wanted);
  // A run that was just submitted is not in the status yet.
  const open = picked ? (find(picked.id) ?? picked) : defaultRun(status.runs);
  const shown = [open, ...overlaid.map((id) => (id === open?.id ? undefined : find(id)))].flatMap(
    (run, index): ShownRun[] => (run ? [{ run, style: RUN_STYLES[index] }] : []),
  );
  const toggleOverlay = (id: string): void =>
    setOverlaid((ids) =>
      ids.includes(id) ? ids.with(ids.indexOf(id), undefined) : ids.with(ids.indexOf(undefined), id),
    );

  return (
    <div class="workspace">
      <aside>
        <RunList
          runs={status.runs}
          shown={shown}
          full={!overlaid.includes(undefined)}
          onOpen={setPicked}
          onToggleOverlay={toggleOverlay}
        />
        <ScenarioForm template={template} onStarted={setPicked} />
      </aside>
      <main>
        {open ? (
          <RunView key={open.id} shown={shown} nodes={status.nodes} onCopy={(scenario) => setTemplate({ scenario })} />
        ) : (
          <Notice title="No runs yet">Choose a scenario and press Start. The defaults are the paper’s scenario.</Notice>
        )}
      </main>
    </div>
  );
}
