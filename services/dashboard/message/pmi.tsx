// What a standard PMI says, drawn.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PmiCoefficient, PmiDescription } from '../../../shared/radio/codebook/codebook.js';
import { BLUE, GREY, INK, scaleColor } from '../palette.js';
import { Axes, BOTTOM_PX, leftPx } from '../plot/axes.js';
import { type Picture, PlotFrame } from '../plot/frame.js';
import { scaleOf } from '../plot/scale.js';
import { Choice } from '../ui/controls.js';
import type { Size } from '../ui/use-size.js';

interface Lattice {
  description: string;
  columns: number;
  rows: number;
  xLabel: string;
  yLabel: string;
  rowName?(row: number): string;
  /** It gets the middle of a cell, and the cells' size. */
  contents(place: (column: number, row: number) => [number, number], cell: Size): JSX.Element[];
}

const MOST_CELL_PX = 90;

/** Cells in columns and rows, with row 0 at the top. */
function drawLattice({ description, columns, rows, xLabel, yLabel, rowName, contents }: Lattice, size: Size): Picture {
  const height = Math.min(size.height - BOTTOM_PX - 10, MOST_CELL_PX * rows);
  const top = 10 + (size.height - BOTTOM_PX - 10 - height) / 2;
  const y = scaleOf({ whole: true, tick: rowName }, [-0.5, rows - 0.5], [top, top + height], rowName ? 10 : 16);
  const box = { left: leftPx(y), top, width: size.width - leftPx(y) - 12, height };
  const x = scaleOf({ whole: true }, [-0.5, columns - 0.5], [box.left, box.left + box.width], 20);
  return {
    svg: (
      <svg class="drawing lattice" {...size} role="img" aria-label={description}>
        <Axes {...{ box, x, y, xLabel, yLabel }} grid={false} />
        {contents((column, row) => [x.toPx(column), y.toPx(row)], {
          width: box.width / columns,
          height: height / rows,
        })}
      </svg>
    ),
  };
}

function cellsOf(columns: number, rows: number): [number, number][] {
  return Array.from({ length: columns * rows }, (_, index) => [index % columns, Math.floor(index / columns)]);
}

/** The chosen beams among all that the panel's oversampled grid offers. */
export function BeamGrid({ pmi: { grid } }: { pmi: PmiDescription }): JSX.Element {
  const { columns, rows, beams } = grid;
  const contents: Lattice['contents'] = (place) => [
    <path
      key="offered"
      class="offered"
      d={cellsOf(columns, rows)
        .map((cell) => `M${place(...cell)}m-1.5 0a1.5 1.5 0 1 0 0-.01z`)
        .join('')}
    />,
    ...beams.map(({ beam, column, row }) => (
      <g key={`${beam} ${column} ${row}`} class="beam" transform={`translate(${place(column, row)})`}>
        <title>{`Beam ${beam}: column ${column}, row ${row}`}</title>
        <circle r={9} style={{ fill: BLUE }} />
        <text y={4}>{beam}</text>
      </g>
    )),
  ];
  const labels = { xLabel: 'Horizontal index (O1·N1)', yLabel: rows > 1 ? 'Vertical index (O2·N2)' : '' };
  return (
    <PlotFrame
      draw={(size) =>
        drawLattice({ description: 'The chosen beams on the grid', columns, rows, ...labels, contents }, size)
      }
      keys={[
        { label: 'Chosen beam', style: { color: BLUE }, shape: 'points' },
        { label: `The ${columns} × ${rows} on offer`, style: { color: GREY }, shape: 'points' },
      ]}
      table={() => ({
        header: ['Beam', 'Column', 'Row'],
        rows: beams.map(({ beam, column, row }) => [beam, column, row]),
      })}
    />
  );
}

/** A needle that points right has phase 0, and turns anticlockwise. */
function Coefficient({
  of,
  noun,
  at,
  cell,
}: {
  of: PmiCoefficient;
  noun: string;
  at: number[];
  cell: Size;
}): JSX.Element {
  const { amplitude, phaseDeg, polarization, beam } = of;
  const [width, height] = [cell.width - 1, cell.height - 1];
  const reach = Math.min(width / 2, height / 2, 14) - 0.5;
  const ink = amplitude > 0.6 ? 'black' : 'white';
  return (
    <g class="coefficient" transform={`translate(${at})`}>
      <title>{`Polarization ${polarization}, beam ${beam}, ${noun} ${of.at}: ${amplitude.toPrecision(3)} at ${Number(phaseDeg.toFixed(1))}°`}</title>
      <rect x={-width / 2} y={-height / 2} {...{ width, height }} fill={scaleColor(amplitude)} />
      <path d={`M0 0h${reach}`} transform={`rotate(${-phaseDeg})`} stroke={ink} stroke-width="1.5" />
      <circle r={1.8} fill={ink} />
    </g>
  );
}

/** One layer's non-zero coefficients, with a row for each beam of each polarization. */
export function Coefficients({
  pmi,
  coefficients,
}: {
  pmi: PmiDescription;
  coefficients: NonNullable<PmiDescription['coefficients']>;
}): JSX.Element {
  const { over, size: columns, values } = coefficients;
  const [wanted, setWanted] = useState(0);
  const layer = Math.min(wanted, pmi.rank - 1);
  const beams = pmi.grid.beams.map(({ beam }) => beam);
  const rows = 2 * beams.length;
  const xLabel = over === 'delays' ? 'Delay tap' : 'Subband';
  const contents: Lattice['contents'] = (place, cell) => [
    <path
      key="zeros"
      class="zeros"
      d={cellsOf(columns, rows)
        .map(
          (at) =>
            `M${place(...at)}m${0.5 - cell.width / 2} ${0.5 - cell.height / 2}h${cell.width - 1}v${cell.height - 1}h${1 - cell.width}z`,
        )
        .join('')}
    />,
    ...values
      .filter((one) => one.layer === layer)
      .map((one, index) => (
        <Coefficient
          key={index}
          of={one}
          noun={xLabel.toLowerCase()}
          cell={cell}
          at={place(one.at, one.polarization * beams.length + beams.indexOf(one.beam))}
        />
      )),
  ];
  const lattice: Lattice = {
    ...{ columns, rows, xLabel, contents },
    description: `The coefficients of layer ${layer} over beams and ${over}`,
    yLabel: 'Polarization, beam',
    rowName: (row) => `${Math.floor(row / beams.length)}, ${beams[row % beams.length]}`,
  };
  const layers = Array.from({ length: pmi.rank }, (_, one) => [one, `Layer ${one}`] as const);
  return (
    <>
      {pmi.rank > 1 && (
        <div class="row">
          <Choice label="Layer" options={layers} value={layer} onChange={setWanted} />
        </div>
      )}
      <PlotFrame
        draw={(size) => drawLattice(lattice, size)}
        keys={[
          { label: 'Amplitude, 0 to 1', style: { color: INK }, shape: 'scale' },
          { label: 'Phase, anticlockwise from the right', style: { color: INK } },
        ]}
        table={() => ({
          header: ['Layer', 'Polarization', 'Beam', xLabel, 'Amplitude', 'Phase (°)'],
          rows: values.map((one) => [one.layer, one.polarization, one.beam, one.at, one.amplitude, one.phaseDeg]),
        })}
      />
    </>
  );
}
