import type { ComponentChildren, JSX } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { SavableSlot } from '../ui/panel.js';
import { type Size, useSize } from '../ui/use-size.js';
import { type Key, Legend } from './legend.js';
import type { Table } from './save.js';
import type { Box } from './scale.js';

/** A shorter drag is a click. */
const LEAST_DRAG_PX = 8;

/** What a plot draws at one size. */
export interface Picture {
  svg: JSX.Element;
  /** The part in which the pointer reads values and zooms. */
  box?: Box;
  zoomTo?(dragged: Box): void;
  /** A zoom takes the dragged height too. */
  zoomsBothWays?: boolean;
  hover?(xPx: number): ComponentChildren;
  pick?(xPx: number): void;
}

interface Props {
  draw(size: Size): Picture;
  keys: readonly Key[];
  table(): Table;
  /** Set while it is zoomed in. */
  onReset?(): void;
  /** For a plot that is as high as its contents. */
  heightPx?: number;
  /** They join the legend. */
  children?: ComponentChildren;
}

type Point = [x: number, y: number];

function draggedBox(from: Point, to: Point, { box, zoomsBothWays }: Picture): Box | undefined {
  if (!box || Math.abs(to[0] - from[0]) < LEAST_DRAG_PX) return undefined;
  const span = (axis: 0 | 1, start: number, length: number): Point => {
    const [a, b] = [from, to].map((point) => Math.min(Math.max(point[axis], start), start + length));
    return [Math.min(a, b), Math.abs(b - a)];
  };
  const [left, width] = span(0, box.left, box.width);
  const [top, height] = zoomsBothWays ? span(1, box.top, box.height) : [box.top, box.height];
  return width > 0 ? { left, top, width, height } : undefined;
}

/** It holds the pointer's state, so that a move does not draw the picture again. */
function Surface({ picture, onReset }: { picture: Picture; onReset?(): void }): JSX.Element {
  const [pointer, setPointer] = useState<Point>();
  const drag = useRef<{ from?: Point; zoomed?: boolean }>({}).current;
  const { box, hover, pick, zoomTo } = picture;
  const pointOf = ({ clientX, clientY, currentTarget }: MouseEvent): Point => {
    const { left, top } = (currentTarget as Element).getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const isInside = ([x, y]: Point): boolean =>
    !!box && x >= box.left - 6 && x <= box.left + box.width + 6 && y >= box.top && y <= box.top + box.height;
  const dragged = zoomTo && drag.from && pointer && draggedBox(drag.from, pointer, picture);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the slider and the buttons do the same from the keyboard
    // biome-ignore lint/a11y/useKeyWithClickEvents: as above
    <div
      class={pick ? 'surface pickable' : 'surface'}
      onPointerDown={(event) => {
        const point = pointOf(event);
        Object.assign(drag, { from: event.button === 0 && isInside(point) ? point : undefined, zoomed: false });
      }}
      onPointerMove={(event) => {
        const point = pointOf(event);
        if (event.buttons === 0) drag.from = undefined;
        if (drag.from && draggedBox(drag.from, point, picture)) event.currentTarget.setPointerCapture(event.pointerId);
        setPointer(point);
      }}
      onPointerUp={(event) => {
        const chosen = zoomTo && drag.from && draggedBox(drag.from, pointOf(event), picture);
        Object.assign(drag, { from: undefined, zoomed: !!chosen });
        if (chosen) zoomTo(chosen);
      }}
      onPointerLeave={() => setPointer(undefined)}
      onClick={(event) => !drag.zoomed && isInside(pointOf(event)) && pick?.(pointOf(event)[0])}
      onDblClick={onReset}
    >
      {picture.svg}
      {dragged ? (
        <div
          class="dragged"
          style={Object.fromEntries(Object.entries(dragged).map(([side, px]) => [side, `${px}px`]))}
        />
      ) : (
        pointer && isInside(pointer) && hover?.(pointer[0])
      )}
    </div>
  );
}

/** What all plots share: they fill their place, zoom by a drag, have a legend, and can be saved from their panel. */
export function PlotFrame({ draw, keys, table, onReset, heightPx, children }: Props): JSX.Element {
  const [frame, size] = useSize();
  const slot = useContext(SavableSlot);
  useLayoutEffect(() => slot.hold({ drawing: () => frame.current?.querySelector('svg') ?? null, keys, table }));
  useLayoutEffect(() => () => slot.hold(undefined), []);
  return (
    <>
      <div class="plot" ref={frame} style={heightPx ? { minHeight: `${heightPx}px` } : undefined}>
        {size.width > 0 && size.height > 0 && <Surface picture={draw(size)} onReset={onReset} />}
        {onReset && (
          <button type="button" class="reset" onClick={onReset}>
            Reset zoom
          </button>
        )}
      </div>
      {(keys.length > 0 || children) && <Legend keys={keys}>{children}</Legend>}
    </>
  );
}
