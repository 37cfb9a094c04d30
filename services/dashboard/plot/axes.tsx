import type { JSX } from 'preact';
import type { Box, Scale } from './scale.js';

interface Props {
  box: Box;
  x: Scale;
  y: Scale;
  xLabel: string;
  yLabel: string;
  grid?: boolean;
}

export const BOTTOM_PX = 36;

/** The room that the vertical axis needs for its title and its longest tick. */
export function leftPx({ ticks }: Scale): number {
  return Math.ceil(24 + 6.3 * Math.max(2, ...ticks.map(({ text }) => text.length)));
}

export function Axes({ box, x, y, xLabel, yLabel, grid = true }: Props): JSX.Element {
  const bottom = box.top + box.height;
  const lines = [
    ...x.ticks.map(({ px }) => `M${Math.round(px) + 0.5} ${box.top}V${bottom}`),
    ...y.ticks.map(({ px }) => `M${box.left} ${Math.round(px) + 0.5}h${box.width}`),
  ];
  return (
    <g>
      {grid && <path class="grid" d={lines.join('')} />}
      {x.ticks.map(({ px, text }) => (
        <text key={px} x={px} y={bottom + 15} text-anchor="middle">
          {text}
        </text>
      ))}
      {y.ticks.map(({ px, text }) => (
        <text key={px} x={box.left - 6} y={px + 4} text-anchor="end">
          {text}
        </text>
      ))}
      <text x={box.left + box.width / 2} y={bottom + 31} text-anchor="middle">
        {xLabel}
      </text>
      <text transform={`translate(10 ${box.top + box.height / 2}) rotate(-90)`} text-anchor="middle">
        {yLabel}
      </text>
    </g>
  );
}
