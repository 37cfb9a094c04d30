import type { JSX } from 'preact';
import { ueRates } from '../../../shared/files/result/text.js';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { RunSummary } from '../../medium/api/shapes.js';
import type { Trace } from '../data/use-traces.js';
import { milliseconds, whole } from '../format.js';
import { useShortcuts } from '../ui/use-shortcuts.js';

interface Props {
  run: RunSummary;
  trace: Trace;
  chosenRound: number | undefined;
  onRound(round: number | undefined): void;
}

function Readout({ label, value = '–', unit }: { label: string; value?: string; unit?: string }): JSX.Element {
  return (
    <div class="readout">
      <dt>{label}</dt>
      <dd>
        {value} <span class="unit">{unit}</span>
      </dd>
    </div>
  );
}

function gain(rate: number, first: number): string {
  const percent = 100 * (rate / first - 1);
  return Number.isFinite(percent) ? `${percent < 0 ? '−' : '+'}${Math.abs(percent).toFixed(1)}` : '–';
}

/** The figures of one round, and the slider that chooses it. */
export function Readouts({ run, trace: { round, series }, chosenRound, onRound }: Props): JSX.Element {
  const place = chosenRound ?? run.round;
  const move = (by: number) => (): void => onRound(Math.min(Math.max(place + by, ACQUISITION), run.round));
  useShortcuts({ '[': move(-1), ']': move(1), l: () => onRound(undefined) });
  const ages = [round?.ownCellAgeMs, round?.otherCellAgeMs].map((ms) =>
    typeof ms === 'number' ? +ms.toFixed(2) : '–',
  );
  return (
    <section class="readouts panel" aria-label="Round">
      <div class="round-picker">
        <label for="round">
          Round <strong>{round ? whole(round.round) : '–'}</strong> of {whole(run.lastRound)}
          {round && ` · ${milliseconds(round.timeMs)}`}
        </label>
        <input
          id="round"
          type="range"
          title="Choose a round ([ and ])"
          min={0}
          max={Math.max(run.round, 0)}
          value={place}
          disabled={run.round < 1}
          onInput={(event) => onRound(event.currentTarget.valueAsNumber)}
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
        <Readout label="Sum rate" value={round?.sumRate.toFixed(2)} unit="bit/s/Hz" />
        <Readout label="Against round 0" value={round && gain(round.sumRate, series.sumRate[0])} unit="%" />
        <Readout label="Weakest UE" value={round && Math.min(...ueRates(round)).toFixed(2)} unit="bit/s/Hz" />
        <Readout label="Feedback" value={round && whole(round.feedbackBits)} unit="bit" />
        <Readout label="Age, own / other cells" value={round && ages.join(' / ')} unit="ms" />
      </dl>
    </section>
  );
}
