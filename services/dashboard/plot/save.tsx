// A plot as a file: the drawing as SVG, or its numbers as CSV.
import { render } from 'preact';
import { type CsvCell, toCsv } from '../../../shared/csv.js';
import { type Key, Sample, SWATCH_PX } from './legend.js';

export interface Table {
  header: readonly string[];
  rows: readonly (readonly CsvCell[])[];
}

export interface Savable {
  drawing(): SVGSVGElement | null;
  keys: readonly Key[];
  table(): Table;
}

const PAINT = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-dasharray', 'stroke-linejoin', 'opacity'];
const TYPE = ['font-size', 'font-weight', 'text-anchor', 'paint-order'];
const MARGIN_PX = 8;
const LEGEND_ROW_PX = 18;

export function offer(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Where each key goes, in rows that fit the width. */
function flow(keys: readonly Key[], width: number): { x: number; row: number }[] {
  let [x, row] = [0, 0];
  return keys.map(({ label }) => {
    const length = SWATCH_PX + 18 + 5.8 * label.length;
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    x += length;
    return { x: x - length, row };
  });
}

/** The file cannot reach the page's style sheets, so each element gets the values that they give it. */
function writeStylesIn(root: SVGSVGElement): void {
  const styled = [...root.querySelectorAll('path, rect, circle, text')].map((element) => {
    const style = getComputedStyle(element);
    const names = element.tagName === 'text' ? [...PAINT, ...TYPE] : PAINT;
    return { element, values: names.map((name) => [name, style.getPropertyValue(name)]) };
  });
  for (const { element, values } of styled) for (const [name, value] of values) element.setAttribute(name, value);
  for (const element of [root, ...root.querySelectorAll('*')])
    for (const name of ['class', 'style', 'tabindex', 'role']) element.removeAttribute(name);
}

/** With its legend, and in the light colours whatever the page has, since it is meant for a document. */
export function saveSvg(name: string, { drawing, keys }: Savable): void {
  const shown = drawing();
  if (!shown) return;
  const [width, height] = [shown.width.baseVal.value, shown.height.baseVal.value];
  const places = flow(keys, width);
  const size = {
    width: width + 2 * MARGIN_PX,
    height: height + 2 * MARGIN_PX + LEGEND_ROW_PX * ((places.at(-1)?.row ?? -1) + 1),
  };
  const stage = document.body.appendChild(Object.assign(document.createElement('div'), { className: 'stage' }));
  render(
    // biome-ignore lint/a11y/noSvgWithoutTitle: the drawing within it has the label
    <svg class="drawing" {...size} viewBox={`0 0 ${size.width} ${size.height}`} font-family="Arial, sans-serif">
      <rect {...size} fill="white" />
      {keys.map((key, index) => (
        <g
          key={key.label}
          transform={`translate(${MARGIN_PX + places[index].x} ${height + 2 * MARGIN_PX + LEGEND_ROW_PX * places[index].row})`}
        >
          <Sample {...key} />
          <text x={SWATCH_PX + 4} y={9}>
            {key.label}
          </text>
        </g>
      ))}
      <g transform={`translate(${MARGIN_PX} ${MARGIN_PX})`} />
    </svg>,
    stage,
  );
  const root = stage.firstElementChild as SVGSVGElement;
  root.lastElementChild?.append(shown.cloneNode(true));
  for (const control of root.querySelectorAll('.unsaved')) control.remove();
  writeStylesIn(root);
  offer(`${name}.svg`, 'image/svg+xml', new XMLSerializer().serializeToString(root));
  stage.remove();
}

export function saveCsv(name: string, { table }: Savable): void {
  const { header, rows } = table();
  offer(`${name}.csv`, 'text/csv', toCsv(header, rows));
}
