import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RunSummary } from '../../medium/api/shapes.js';
import type { ShownRun } from '../data/use-traces.js';
import { Swatch } from '../ui/panel.js';

const PAGE = 50;

interface Props {
  runs: readonly RunSummary[];
  /** The open run, then the overlaid ones. */
  shown: readonly ShownRun[];
  /** No more runs can be overlaid. */
  full: boolean;
  onOpen(run: RunSummary): void;
  onToggleOverlay(id: string): void;
}

/** A key whose own name says enough goes without its section. */
function shortened(difference: string): string {
  return difference.replace(/^(feedback|precoding|channel|timing|architecture)[.=]/, '');
}

export function RunList({ runs, shown, full, onOpen, onToggleOverlay }: Props): JSX.Element {
  const [listed, setListed] = useState(PAGE);
  const item = (run: RunSummary): JSX.Element => {
    const open = shown[0]?.run.id === run.id;
    const style = shown.find((one) => one.run.id === run.id)?.style;
    return (
      <li key={run.id} class={open ? 'open' : undefined}>
        <button
          type="button"
          aria-current={open}
          title={[run.title, ...run.differences].join('\n')}
          onClick={() => onOpen(run)}
        >
          <strong>Run {run.id}</strong>
          <span class={`state ${run.state}`}>{run.state}</span>
          <span class="rate">{run.sumRate === undefined ? '' : `${run.sumRate.toFixed(1)} bit/s/Hz`}</span>
          <span class="title">{[run.scheme, ...run.differences.map(shortened)].join(', ')}</span>
        </button>
        <label>
          <input
            type="checkbox"
            aria-label={`Overlay run ${run.id}`}
            checked={style !== undefined}
            disabled={open || (full && !style)}
            onChange={() => onToggleOverlay(run.id)}
          />
          {style && <Swatch {...style} />}
        </label>
      </li>
    );
  };
  return (
    <section class="runs" aria-label="Runs">
      <header>
        <h2>Runs</h2>
        {runs.length > 0 && <span>Overlay</span>}
      </header>
      <ul>
        {runs.slice(-listed).reverse().map(item)}
        {runs.length === 0 && <li class="empty">None yet.</li>}
        {runs.length > listed && (
          <li class="empty">
            <button type="button" onClick={() => setListed(listed + PAGE)}>
              Show older runs
            </button>
          </li>
        )}
      </ul>
    </section>
  );
}
