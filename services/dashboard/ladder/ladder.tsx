import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { compact, milliseconds, whole } from '../format.js';
import { LINK_COLORS } from '../palette.js';
import { useSize } from '../ui/use-size.js';
import type { Lanes, Row } from './rows.js';

const ROW_PX = 20;
const TIME_PX = 58;
const BITS_PX = 46;
const LEAST_LANE_PX = 11;
const MOST_LANE_PX = 56;
/** Rows drawn beyond those in view. */
const SPARE_ROWS = 8;

interface Props {
  rows: readonly Row[];
  lanes: Lanes;
  selected: Row | undefined;
  /** Whether the user chose it. If not, it is put near the top, so that what follows it is in view. */
  picked: boolean;
  onSelect(row: Row): void;
}

function rowText({ message, phase }: Row): string {
  const delay = milliseconds(message.arrivalMs - message.sentMs);
  const notes = { instant: '', leaves: ` (takes ${delay})`, arrives: ` (took ${delay})`, dropped: ' (dropped)' };
  return `${message.type}${notes[phase]}`;
}

/** The half of the way that a delayed message has behind it is solid. */
function Arrow({ row: { message, phase }, from, to }: { row: Row; from: number; to: number }): JSX.Element {
  const y = ROW_PX / 2;
  const end = from === to ? to + 12 : to;
  const back = end > from ? -7 : 7;
  const middle = (from + end) / 2;
  const color = LINK_COLORS[message.link];
  const solid = {
    instant: [from, end + back],
    leaves: [from, middle],
    dropped: [from, middle],
    arrives: [middle, end + back],
  }[phase];
  return (
    <g style={{ stroke: color, fill: color }}>
      {phase !== 'instant' && <path d={`M${from} ${y}H${end}`} stroke-dasharray="1.5 3" />}
      <path d={`M${solid[0]} ${y}H${solid[1]}`} stroke-width="1.6" />
      {phase !== 'arrives' && <circle cx={from} cy={y} r={2.2} />}
      {(phase === 'instant' || phase === 'arrives') && <path d={`M${end} ${y}l${back} -3.5v7z`} stroke="none" />}
      {phase === 'dropped' && <circle cx={end} cy={y} r={2.2} fill="none" />}
      {phase === 'dropped' && <path class="cross" d={`M${middle - 4} ${y - 4}l8 8m0-8l-8 8`} />}
    </g>
  );
}

/** Time runs down, one row for each message. Only the rows in view are drawn, so a round may have thousands. */
export function Ladder({ rows, lanes, selected, picked, onSelect }: Props): JSX.Element {
  const [scroller, { width, height }] = useSize();
  const [scrollTop, setScrollTop] = useState(0);
  const place = selected ? rows.findIndex(({ key }) => key === selected.key) : -1;
  const pageRows = Math.floor(height / ROW_PX);
  useLayoutEffect(() => {
    const view = scroller.current;
    if (!view || place < 0 || height === 0) return;
    const top = place * ROW_PX;
    view.scrollTop = picked ? Math.min(Math.max(view.scrollTop, top + ROW_PX - height), top) : top - 2 * ROW_PX;
  }, [place, height > 0]);

  const freePx = width - TIME_PX - BITS_PX;
  const textPx = Math.max(Math.min(0.3 * width, freePx - LEAST_LANE_PX * lanes.labels.length, 330), 76);
  const lanesPx = Math.min(Math.max(freePx - textPx, 60), MOST_LANE_PX * lanes.labels.length);
  const lanePx = lanesPx / lanes.labels.length;
  const laneX = (lane: number): number => Math.round((lane + 0.5) * lanePx) + 0.5;
  const columns = { gridTemplateColumns: `${TIME_PX}px ${lanesPx}px minmax(0, 1fr) ${BITS_PX}px` };
  const first = Math.max(0, Math.min(Math.floor(scrollTop / ROW_PX), rows.length - pageRows) - SPARE_ROWS);
  const lifelines = lanes.labels.map((_, lane) => `M${laneX(lane)} 0v${ROW_PX}`).join('');

  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: pageRows,
      PageUp: -pageRows,
      End: rows.length,
      Home: -rows.length,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    onSelect(rows[Math.min(Math.max(place + moves[event.key], 0), rows.length - 1)]);
  };

  const drawRow = (row: Row, offset: number): JSX.Element => {
    const index = first + offset;
    const { from, to, summary, payloadBits } = row.message;
    const newInstant = index === 0 || rows[index - 1].timeMs !== row.timeMs;
    const label = `${from} to ${to}: ${rowText(row)}, ${summary}`;
    return (
      // biome-ignore lint/a11y/useKeyWithClickEvents: the list takes the keys
      <div
        key={row.key}
        id={row.key}
        role="option"
        tabIndex={-1}
        class={newInstant ? 'rung new-instant' : 'rung'}
        style={{ ...columns, top: `${index * ROW_PX}px` }}
        title={label}
        aria-label={label}
        aria-selected={index === place}
        aria-posinset={index + 1}
        aria-setsize={rows.length}
        onClick={() => {
          scroller.current?.focus({ preventScroll: true });
          onSelect(row);
        }}
      >
        <span class="time">{row.timeMs.toFixed(3)}</span>
        <svg width={lanesPx} height={ROW_PX} aria-hidden="true">
          <path class="lifelines" d={lifelines} />
          <Arrow row={row} from={laneX(lanes.of(from))} to={laneX(lanes.of(to))} />
        </svg>
        <span class="what">
          {lanes.isShared(from) && `${from}: `}
          {rowText(row)}
          {lanes.isShared(to) && ` to ${to}`} <span class="unit">{summary}</span>
        </span>
        <span class="bits">{payloadBits >= 1e5 ? compact(payloadBits) : payloadBits > 0 && whole(payloadBits)}</span>
      </div>
    );
  };

  return (
    <div class="ladder">
      <div class="rung heading" style={{ ...columns, width: `${width}px` }} aria-hidden="true">
        <span class="time">Time (ms)</span>
        <svg width={lanesPx} height={28} aria-hidden="true">
          {lanes.labels.map((label, lane) => (
            <text
              key={label}
              transform={`translate(${laneX(lane)} 18)${lanePx < 27 ? ' translate(3 -4) rotate(-90)' : ''}`}
            >
              {label}
            </text>
          ))}
        </svg>
        <span class="what">Message</span>
        <span class="bits">Bits</span>
      </div>
      <div
        class="rungs"
        ref={scroller}
        role="listbox"
        tabIndex={0}
        aria-label="Messages"
        aria-activedescendant={selected?.key}
        onKeyDown={onKeyDown}
        onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
      >
        <div style={{ height: `${rows.length * ROW_PX}px` }} />
        {width > 0 && rows.slice(first, first + pageRows + 2 * SPARE_ROWS).map(drawRow)}
      </div>
    </div>
  );
}
