import type { JSX } from 'preact';
import type { Position } from '../../../shared/files/scenario/schema/types.js';
import { type Conditions, conditionOf, linkName, peersOf } from '../faults/conditions.js';
import { scaleColor } from '../palette.js';
import { Axes, BOTTOM_PX, leftPx } from '../plot/axes.js';
import type { Picture } from '../plot/frame.js';
import type { Box } from '../plot/scale.js';
import type { Size } from '../ui/use-size.js';
import {
  bow,
  freePlace,
  nearestImage,
  placeLabels,
  project,
  sectorsOf,
  towards,
  type View,
  viewOf,
} from './geometry.js';
import type { Network } from './network.js';

const MOST_UES_LABELLED = 20;
const MOST_SERVING_LINKS = 100;
const MOST_BACKHAUL_LINKS = 21;
const MOST_JOINT_LINKS = 400;
const LEAST_LABELLED_SECTOR_PX = 30;
const LABEL = { width: 24, height: 11 };

export interface DrawingProps {
  network: Network;
  conditions: Conditions;
  /** The names of the backhaul links to draw. */
  links: readonly string[];
  /** A node's name, a backhaul link's, or `uplink`. */
  chosen: string | undefined;
  onChoose(name: string): void;
  zoom: View | undefined;
  onZoom(view: View): void;
}

/** All of a small backhaul. Of a large one, the links that were set apart, and those of the chosen BS. */
export function drawnLinks({ scenario }: Network, conditions: Conditions, chosen = ''): string[] {
  const linksOf = (node: string): string[] => peersOf(scenario, node).map((peer) => linkName(node, peer));
  const all = new Set(Array.from({ length: scenario.bs.count }, (_, id) => linksOf(`bs${id}`)).flat());
  if (all.size <= MOST_BACKHAUL_LINKS) return [...all];
  const few = linksOf(chosen).length <= MOST_BACKHAUL_LINKS;
  return [...all].filter(
    (link) => conditions.links.has(link) || link === chosen || (few && link.split(' ').includes(chosen)),
  );
}

function Cross({ at: [x, y] }: { at: Position }): JSX.Element {
  return <path class="cross" d={`M${x - 5} ${y - 5}l10 10m0-10l-10 10`} />;
}

export function drawMap(props: DrawingProps, size: Size): Picture {
  const { network, conditions, links, chosen, onChoose, zoom, onZoom } = props;
  const { scenario, serving, rates, absent, schematic } = network;
  const layout = network.layoutFor(size.width / size.height);
  const sectors = sectorsOf(layout);
  const view = zoom ?? viewOf([...layout.bs, ...layout.ue, ...sectors.flat()]);
  const boxWith = (left: number): Box => ({
    left,
    top: 2,
    width: size.width - left - 12,
    height: size.height - (schematic ? 0 : BOTTOM_PX) - 2,
  });
  const box = boxWith(schematic ? 0 : leftPx(project(view, boxWith(50)).y));
  const { x, y } = project(view, box);
  const place = ([atX, atY]: Position): Position => [
    Math.round(10 * x.toPx(atX)) / 10,
    Math.round(10 * y.toPx(atY)) / 10,
  ];
  const isInView = ([atX, atY]: Position): boolean =>
    atX >= box.left && atX <= box.left + box.width && atY >= box.top && atY <= box.top + box.height;

  // The sectors of a site stand apart, each along its bearing.
  const sectorPx = x.toPx((layout.siteDistanceM ?? 0) / 3) - x.toPx(0);
  const halfPx = sectors.length === 0 || sectorPx >= LEAST_LABELLED_SECTOR_PX ? 8 : Math.max(sectorPx / 4, 2.5);
  const sites = layout.bs.map((site, id) =>
    towards(place(site), -(layout.bsBearingsDeg?.[id] ?? 0), sectors.length > 0 ? 1.35 * halfPx : 0),
  );
  const ues = layout.ue.map(place);
  const seen = ues.flatMap((ue, id) => (isInView(ue) ? [id] : []));
  const labelled = seen.length <= MOST_UES_LABELLED;
  const labels = labelled
    ? placeLabels(
        seen.map((id) => ues[id]),
        sites,
        LABEL.width,
        LABEL.height,
      )
    : [];
  const centre = freePlace(sites, labelled ? [...sites, ...ues] : sites);
  const endOf = (node: string): Position => (node === 'central-unit' ? centre : sites[Number(node.slice(2))]);
  const best = Math.max(...rates, Number.MIN_VALUE);

  const target = (name: string, kind: string, ...shapes: (JSX.Element | false)[]): JSX.Element => (
    // biome-ignore lint/a11y/noStaticElementInteractions: the panel's list of nodes does the same from the keyboard
    <g key={name} data-name={name} class={name === chosen ? `${kind} chosen` : kind} onClick={() => onChoose(name)}>
      <title>{network.about(name)}</title>
      {...shapes}
    </g>
  );
  const node = (name: string, at: Position, shape: JSX.Element, text?: string | false): JSX.Element =>
    target(
      name,
      absent.has(name) ? 'node absent' : 'node',
      shape,
      !!text && (
        <text x={at[0]} y={at[1] + 3.5}>
          {text}
        </text>
      ),
      absent.has(name) && <Cross at={at} />,
    );
  const plate = ([atX, atY]: Position, halfWidth: number, halfHeight: number): JSX.Element => (
    <rect
      class="mark"
      x={atX - halfWidth}
      y={atY - halfHeight}
      width={2 * halfWidth}
      height={2 * halfHeight}
      rx={0.4 * halfHeight}
    />
  );
  const stations = sites.map((site, id) =>
    node(`bs${id}`, site, plate(site, halfPx, halfPx), halfPx === 8 && String(id)),
  );
  const radius = labelled
    ? 5.5
    : Math.min(Math.max(0.16 * Math.sqrt((box.width * box.height) / seen.length), 2.2), 4.5);
  const terminals = seen.map((id) => {
    const [atX, atY] = ues[id];
    const fill = id < rates.length ? scaleColor(rates[id] / best) : 'white';
    const reach = 1.25 * radius;
    const shape = layout.ueIndoor?.[id] ? (
      <path
        class="mark indoor"
        d={`M${atX - reach} ${atY}l${reach} ${reach} ${reach} ${-reach} ${-reach} ${-reach}z`}
        style={{ fill }}
      />
    ) : (
      <circle class="mark" cx={atX} cy={atY} r={radius} style={{ fill }} />
    );
    return node(`ue${id}`, ues[id], shape);
  });

  const backhaul = links.map((link) => {
    const [from, to] = link.split(' ').map(endOf);
    const { d, middle } = bow(from, to);
    const { cut } = conditionOf(conditions, link);
    const kind = `backhaul-link${cut ? ' cut' : conditions.links.has(link) ? ' apart' : ''}`;
    return target(
      link,
      kind,
      <path class="reach unsaved" d={d} />,
      <path class="wire" d={d} />,
      !!cut && <Cross at={middle} />,
    );
  });
  const images = new Set<string>();
  const served = serving
    .map((bs, id) => {
      if (ues.length > MOST_SERVING_LINKS && chosen !== `bs${bs}` && chosen !== `ue${id}`) return '';
      const image = nearestImage(layout.bs[bs], layout.ue[id], layout.wraparoundM);
      if (image === layout.bs[bs]) return `M${sites[bs]}L${ues[id]}`;
      images.add(`M${place(image)}m-4 -4h8v8h-8z`);
      return `M${place(image)}L${ues[id]}`;
    })
    .join('');
  const joint = scenario.scheme.endsWith('-jt') && sites.length * ues.length <= MOST_JOINT_LINKS;
  const outline = (corners: Position[]): string => `M${corners.map(place).join('L')}z`;
  const chosenSector = sectors.find((_, id) => chosen === `bs${id}`);

  const svg = (
    <svg class="drawing map" {...size} role="img" aria-label="Map of the BSs and the UEs, with the rate of each UE">
      <clipPath id="map-clip">
        <rect x={box.left} y={box.top} width={box.width} height={box.height} />
      </clipPath>
      {!schematic && <Axes {...{ box, x, y }} xLabel="x (m)" yLabel="y (m)" grid={sectors.length === 0} />}
      <g clip-path="url(#map-clip)">
        {sectors.length > 0 && <path class="sectors" d={sectors.map(outline).join('')} />}
        {chosenSector && <path class="sectors chosen" d={outline(chosenSector)} />}
        {joint && <path class="joint-links" d={ues.flatMap((ue) => sites.map((site) => `M${site}L${ue}`)).join('')} />}
        {backhaul}
        {target('uplink', 'serving-links', <path class="reach unsaved" d={served} />, <path class="wire" d={served} />)}
        {images.size > 0 && (
          <path class="images" d={[...images].join('')}>
            <title>The image of a site under wraparound</title>
          </path>
        )}
        {/* In a crowd, UEs would hide the BSs' numbers. */}
        <g>{labelled ? [...stations, ...terminals] : [...terminals, ...stations]}</g>
        {scenario.architecture === 'centralized' && node('central-unit', centre, plate(centre, 12, 8), 'CU')}
        {labels.map(([left, top], index) => (
          <text key={seen[index]} class="rate-label" x={left + LABEL.width / 2} y={top + LABEL.height - 2}>
            {rates[seen[index]]?.toFixed(1)}
          </text>
        ))}
      </g>
    </svg>
  );
  const zoomTo = ({ left, top, width, height }: Box): void =>
    onZoom({ x: [x.fromPx(left), x.fromPx(left + width)], y: [y.fromPx(top + height), y.fromPx(top)] });
  return { svg, box, zoomTo, zoomsBothWays: true };
}
