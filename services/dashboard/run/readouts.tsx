import type { JSX } from 'preact';
import { ueRates } from '../../../shared/files/result/text.js';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import { percentile } from '../../../shared/numeric/percentile.js';
import type { Overview, RunSummary } from '../../medium/api/shapes.js';
import type { Trace } from '../data/use-traces.js';
import { milliseconds, overBand, whole } from '../format.js';
import { useShortcuts } from '../ui/use-shortcuts.js';
import type { RoundChoice } from './rounds.js';

/** With fewer, the 5th percentile says no more than the weakest UE. */
const LEAST_UES_FOR_PERCENTILE = 20;

interface Props extends RoundChoice {
  run: RunSummary;
  overview: Overview;
  trace: Trace;
}

interface Figure {
  label: string;
  value: string | undefined;
  unit?: string;
  note?: string;
}

function Readout({ label, value = '–', unit, note }: Figure): JSX.Element {
  return (
    <div class="readout">
      <dt>{label}</dt>
      <dd>
        {value} <span class="unit">{unit}</span>
      </dd>
      {note && <dd class="unit">{note}</dd>}
    </div>
  );
}

function gain(rate: number, first: number): string {
  const percent = 100 * (rate / first - 1);
  return Number.isFinite(percent) ? `${percent < 0 ? '−' : '+'}${Math.abs(percent).toFixed(1)}` : '–';
}

/** The figures of one round, and the slider that chooses it. */
export function Readouts({
  run,
  overview: { scenario },
  trace: { round, series },
  chosenRound,
  onRound,
}: Props): JSX.Element {
  const place = chosenRound ?? run.round;
  const move = (by: number) => (): void => onRound(Math.min(Math.max(place + by, ACQUISITION), run.round), 'move');
  useShortcuts({ '[': move(-1), ']': move(1), l: () => onRound(undefined) });
  const ages = [round?.ownCellAgeMs, round?.otherCellAgeMs].map((ms) =>
    typeof ms === 'number' ? +ms.toFixed(2) : '–',
  );
  const rate = (label: string, value: number | undefined): JSX.Element => (
    <Readout
      label={label}
      value={value?.toFixed(2)}
      unit="bit/s/Hz"
      note={value === undefined ? undefined : overBand(value, scenario)}
    />
  );
  const many = scenario.ue.count >= LEAST_UES_FOR_PERCENTILE;
  return (
    <section class="readouts panel" aria-label="Round">
      <div class="round-picker">
        <label for="round">
          {round ? (
            <>
              Round <strong>{whole(round.round)}</strong> of {whole(run.lastRound)} · {milliseconds(round.timeMs)}
            </>
          ) : (
            <strong>{run.state === 'running' ? 'Acquiring the channels…' : 'Before round 0'}</strong>
          )}
        </label>
        <input
          id="round"
          type="range"
          title="Choose a round ([ and ])"
          min={0}
          max={Math.max(run.round, 0)}
          value={place}
          disabled={run.round < 1}
          onInput={(event) => onRound(event.currentTarget.valueAsNumber, 'move')}
        />
        <button
          type="button"
          title="Follow the newest round (L)"
          aria-pressed={chosenRound === undefined}
          onClick={() => onRound(chosenRound === undefined ? run.round : undefined)}
        >
          Latest
        </button>
      </div>
      <dl>
        {rate('Sum rate', round?.sumRate)}
        {scenario.band && rate('Mean cell', round && round.sumRate / scenario.bs.count)}
        {rate(
          many ? '5th-percentile UE' : 'Weakest UE',
          round &&
            percentile(
              ueRates(round).sort((a, b) => a - b),
              many ? 5 : 0,
            ),
        )}
        <Readout label="Against round 0" value={round && gain(round.sumRate, series.sumRate[0])} unit="%" />
        <Readout
          label="Feedback"
          value={round && whole(round.feedbackBits)}
          unit="bit"
          note={round?.pmiBits ? `${whole(round.pmiBits)} in PMIs` : undefined}
        />
        <Readout label="Age, own / other" value={round && ages.join(' / ')} unit="ms" />
      </dl>
    </section>
  );
}
