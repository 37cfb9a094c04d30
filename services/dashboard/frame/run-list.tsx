import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RunSummary } from '../../medium/api/shapes.js';
import type { SweepSummary } from '../../medium/sweeps/shapes.js';
import { open, type Place } from '../data/place.js';
import type { ShownRun } from '../data/use-traces.js';
import { runLabel } from '../format.js';
import { Swatch } from '../plot/legend.js';
import { State } from './bar.js';

const PAGE = 50;

interface Props {
  runs: readonly RunSummary[];
  sweeps: readonly SweepSummary[];
  /** The open run, then the overlaid ones. */
  shown: readonly ShownRun[];
  openSweep: string | undefined;
  /** No more runs can be overlaid. */
  full: boolean;
  onToggleOverlay(id: string): void;
}

/** A key whose own name says enough goes without its section. */
function shortened(difference: string): string {
  return difference.replace(/^(feedback|precoding|channel|timing|architecture)[.=]/, '');
}

/** In a narrow window the list stands below what it opens. */
function show(target: Place): void {
  open(target);
  scrollTo(0, 0);
}

/** The runs and the sweeps, newest first. */
export function RunList({ runs, sweeps, shown, openSweep, full, onToggleOverlay }: Props): JSX.Element {
  const [listed, setListed] = useState(PAGE);
  const runItem = (run: RunSummary): JSX.Element => {
    const isOpen = shown[0]?.run.id === run.id;
    const style = shown.find((one) => one.run.id === run.id)?.style;
    const { name: preset, differences } = run.preset ?? { differences: run.differences };
    return (
      <li key={run.id} class={isOpen ? 'open' : undefined}>
        <button
          type="button"
          aria-current={isOpen}
          title={[run.name, run.title, preset, ...differences].filter(Boolean).join('\n')}
          onClick={() => show({ run: run.id })}
        >
          <strong>{runLabel(run)}</strong>
          <State of={run} />
          <span class="rate" title="Sum rate (bit/s/Hz)">
            {run.sumRate?.toFixed(1)}
          </span>
          <span class="title">{[preset, run.scheme, ...differences.map(shortened)].filter(Boolean).join(', ')}</span>
        </button>
        <label>
          <input
            type="checkbox"
            aria-label={`Overlay run ${run.id}`}
            checked={style !== undefined}
            disabled={isOpen || shown.length === 0 || (full && !style)}
            onChange={() => onToggleOverlay(run.id)}
          />
          {style && <Swatch style={style} />}
        </label>
      </li>
    );
  };
  const sweepItem = (sweep: SweepSummary): JSX.Element => (
    <li key={`sweep-${sweep.id}`} class={sweep.id === openSweep ? 'open' : undefined}>
      <button type="button" aria-current={sweep.id === openSweep} onClick={() => show({ sweep: sweep.id })}>
        <strong>Sweep {sweep.id}</strong>
        <State of={sweep} />
        <span class="rate">{sweep.state !== 'done' && `${Math.floor((100 * sweep.done) / sweep.total)} %`}</span>
        <span class="title">{sweep.title}</span>
      </button>
    </li>
  );
  const all = [...runs, ...sweeps].sort((a, b) => Date.parse(a.submittedAt) - Date.parse(b.submittedAt));
  return (
    <section class="runs" id="runs" aria-label="Runs">
      <header>
        <h2>Runs and sweeps</h2>
        {runs.length > 0 && <span>Overlay</span>}
      </header>
      <ul>
        {all
          .slice(-listed)
          .reverse()
          .map((one) => ('total' in one ? sweepItem(one) : runItem(one)))}
        {all.length === 0 && <li class="empty">None yet.</li>}
        {all.length > listed && (
          <li class="empty">
            <button type="button" onClick={() => setListed(listed + PAGE)}>
              Show older ones
            </button>
          </li>
        )}
      </ul>
    </section>
  );
}
