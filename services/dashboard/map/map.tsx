import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { ueRates } from '../../../shared/files/result/text.js';
import type { NodeInfo, RoundResult } from '../../../shared/files/result/types.js';
import type { Position } from '../../../shared/files/scenario/schema/types.js';
import { nodeName } from '../../../shared/network/protocol/messages.js';
import type { Overview, RunSummary } from '../../medium/api/shapes.js';
import { signed } from '../format.js';
import { RATE_SCALE, rateColor } from '../palette.js';
import { Panel } from '../ui/panel.js';
import { type Size, useSize } from '../ui/use-size.js';
import { type Box, type Projection, placeLabels, project, schematicLayout } from './geometry.js';

const MOST_UES_LABELLED = 20;
const MOST_BSS_LABELLED = 36;
const MOST_JOINT_LINKS = 400;
const LABEL = { width: 24, height: 11 };

interface Props {
  run: RunSummary;
  overview: Overview;
  round: RoundResult | undefined;
  nodes: readonly NodeInfo[];
  chosenNode: string | undefined;
  onNode(name: string | undefined): void;
}

/** Of a run under way, the nodes that it lacks now. Of an ended one, those that it lacked in the shown round. */
function absentNodes({ run, overview, round }: Props): Set<string> {
  if (run.state !== 'done' && round?.round === run.round) return new Set(run.missing);
  const absent = new Set<string>();
  for (const { type, role, id = 0, timeMs } of overview.nodeEvents) {
    if (!role || (round && round.round < run.round && timeMs > round.timeMs)) continue;
    if (type === 'node-lost') absent.add(nodeName({ role, id }));
    if (type === 'node-regained') absent.delete(nodeName({ role, id }));
  }
  return absent;
}

function Axes({ box, projection: { place, xTicksM, yTicksM } }: { box: Box; projection: Projection }): JSX.Element {
  const bottom = box.top + box.height;
  return (
    <g class="axes">
      {xTicksM.map((metres) => (
        <g key={metres} transform={`translate(${place([metres, 0])[0]} 0)`}>
          <path d={`M0 ${box.top}V${bottom}`} />
          <text y={bottom + 14} text-anchor="middle">
            {signed(metres)}
          </text>
        </g>
      ))}
      {yTicksM.map((metres) => (
        <g key={metres} transform={`translate(0 ${place([0, metres])[1]})`}>
          <path d={`M${box.left} 0h${box.width}`} />
          <text x={box.left - 5} y={4} text-anchor="end">
            {signed(metres)}
          </text>
        </g>
      ))}
      <text x={box.left + box.width / 2} y={bottom + 30} text-anchor="middle">
        x (m)
      </text>
      <text transform={`translate(11 ${box.top + box.height / 2}) rotate(-90)`} text-anchor="middle">
        y (m)
      </text>
    </g>
  );
}

function Drawing(props: Props & { size: Size; rates: number[]; absent: Set<string> }): JSX.Element {
  const { overview, nodes, chosenNode, onNode, size, rates, absent } = props;
  const { scenario, serving = [], layout } = overview;
  const { box, projection, sites, ues, labels } = useMemo(() => {
    const margin = layout ? { left: 44, bottom: 36 } : { left: 0, bottom: 0 };
    const box = {
      left: margin.left,
      top: 2,
      width: size.width - margin.left - 6,
      height: size.height - margin.bottom - 2,
    };
    const drawn = layout ?? schematicLayout(scenario.bs.count, serving, size.width / size.height);
    const projection = project(drawn, box);
    const [sites, ues] = [drawn.bs.map(projection.place), drawn.ue.map(projection.place)];
    const labels = ues.length > MOST_UES_LABELLED ? [] : placeLabels(ues, sites, LABEL.width, LABEL.height);
    return { box, projection, sites, ues, labels };
  }, [size]);
  const attached = new Map(nodes.map((node) => [nodeName(node), node]));
  const best = Math.max(...rates, Number.MIN_VALUE);
  const joint = scenario.scheme.endsWith('-jt') && sites.length * ues.length <= MOST_JOINT_LINKS;

  const marker = (name: string, [x, y]: Position, about: string, shape: JSX.Element): JSX.Element => {
    const process = attached.get(name);
    const connection = process ? `attached now from ${process.host}, pid ${process.pid}` : 'not attached now';
    return (
      // biome-ignore lint/a11y/noStaticElementInteractions: the ladder's list of nodes does the same from the keyboard
      <g
        key={name}
        class={`node${absent.has(name) ? ' absent' : ''}${name === chosenNode ? ' chosen' : ''}`}
        transform={`translate(${x} ${y})`}
        onClick={() => onNode(name === chosenNode ? undefined : name)}
      >
        <title>{`${name}: ${about}\n${absent.has(name) ? 'lost to the run; ' : ''}${connection}`}</title>
        {shape}
        {absent.has(name) && <path class="cross" d="M-6-6L6 6M-6 6L6-6" />}
      </g>
    );
  };
  const cellRate = (bs: number): number => rates.reduce((sum, rate, ue) => sum + (serving[ue] === bs ? rate : 0), 0);
  const rateText = (rate: number | undefined): string =>
    rate === undefined ? 'no rate yet' : `${rate.toFixed(2)} bit/s/Hz`;
  const bsMarkers = sites.map((site, id) =>
    marker(
      `bs${id}`,
      site,
      `its UEs have ${rateText(cellRate(id))}`,
      <>
        <rect x={-8} y={-8} width={16} height={16} rx={3} />
        {sites.length <= MOST_BSS_LABELLED && <text y={3.5}>{id}</text>}
      </>,
    ),
  );
  const ueMarkers = ues.map((ue, id) =>
    marker(
      `ue${id}`,
      ue,
      `${rateText(rates[id])}, served by bs${serving[id]}`,
      <circle
        r={labels.length > 0 ? 5.5 : 3.5}
        style={{ fill: id < rates.length ? rateColor(rates[id] / best) : 'white' }}
      />,
    ),
  );
  return (
    <svg {...size} role="img" aria-label="Map of the BSs and the UEs, with the rate of each UE">
      {layout && <Axes box={box} projection={projection} />}
      {joint && <path class="joint-links" d={ues.flatMap((ue) => sites.map((site) => `M${site}L${ue}`)).join('')} />}
      <path class="serving-links" d={ues.map((ue, id) => `M${sites[serving[id]]}L${ue}`).join('')} />
      {/* In a crowd, UEs would hide the BSs' numbers. */}
      {labels.length > 0 ? [bsMarkers, ueMarkers] : [ueMarkers, bsMarkers]}
      {labels.map(([x, y], id) => (
        <text key={id} class="rate-label" x={x + LABEL.width / 2} y={y + LABEL.height - 2}>
          {rates[id]?.toFixed(1)}
        </text>
      ))}
    </svg>
  );
}

export function MapPanel(props: Props): JSX.Element {
  const { run, overview, round } = props;
  const { scenario, layout, serving } = overview;
  const [frame, size] = useSize();
  const rates = round ? ueRates(round) : [];
  const absent = absentNodes(props);
  const needed = scenario.bs.count + scenario.ue.count + Number(scenario.architecture === 'centralized');
  const present = run.finishedAt ? 'in service' : 'connected';
  const centralUnit = `Central unit ${absent.has('central-unit') ? 'lost' : present}`;
  const notes = [
    scenario.architecture === 'centralized' && centralUnit,
    scenario.scheme.endsWith('-jt') && 'joint transmission',
    !layout && 'Schematic: the file has no positions',
  ].filter(Boolean);
  return (
    <Panel
      title="Network"
      area="map"
      tools={
        <span
          class={absent.size > 0 ? 'lost' : undefined}
        >{`${needed - absent.size} of ${needed} nodes ${present}`}</span>
      }
    >
      {notes.length > 0 && <p class="note">{notes.join(' · ')}</p>}
      <div class="chart map" ref={frame}>
        {size.width > 0 && serving && <Drawing {...props} {...{ size, rates, absent }} />}
      </div>
      <ul class="legend">
        <li>
          <span class="block" /> BS
        </li>
        <li>
          <span class="block round" /> UE
        </li>
        {round && (
          <li>
            0 <span class="scale" style={{ background: `linear-gradient(to right, ${RATE_SCALE})` }} />
            {Math.max(...rates).toFixed(1)} bit/s/Hz
          </li>
        )}
        {absent.size > 0 && <li class="lost">✕ lost</li>}
      </ul>
    </Panel>
  );
}
