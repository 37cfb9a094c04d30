// How programs and people lay out a channel. A cost says how unusual an order is: each 1 makes it a few times rarer.
import { DEFAULT_AXES } from '../axis-names.js';
import type { Axis, AxisName } from '../types.js';

export interface Layout {
  axes: readonly Axis[];
  cost: number;
  /** The program that writes it, and what that calls the array. */
  source?: string;
  name?: RegExp;
  /** For a program that writes only certain sizes. */
  fits?(sizes: readonly number[]): boolean;
}

const SIONNA_DOWNLINK: AxisName[] = ['ue', 'ueAntenna', 'bs', 'bsAntenna'];
const SIONNA_UPLINK: AxisName[] = ['bs', 'bsAntenna', 'ue', 'ueAntenna'];
const MATRIX: AxisName[] = ['ueAntenna', 'bsAntenna'];

function sionna(direction: string, link: AxisName[], cost: number): Layout[] {
  const paths = { source: `Sionna's paths, ${direction}`, name: /^(a|cir)$/i, cost };
  return [
    {
      axes: ['drop', ...link, 'time', 'frequency'],
      source: `Sionna's frequency response, ${direction}`,
      name: /^h_?freq$/i,
      cost,
    },
    {
      axes: [...link, 'time', 'frequency'],
      source: `Sionna RT's frequency response, ${direction}`,
      name: /^(h_?freq|cfr)$/i,
      cost,
    },
    { axes: ['drop', ...link, 'path', 'time'], ...paths },
    { axes: [...link, 'path', 'time'], ...paths },
  ];
}

const QUADRIGA = { source: "QuaDRiGa's coeff", name: /^coeffs?$/i, cost: 0 };

const PROGRAMS: readonly Layout[] = [
  ...sionna('downlink', SIONNA_DOWNLINK, -1),
  ...sionna('uplink', SIONNA_UPLINK, -0.5),
  { axes: ['ue', ...MATRIX, 'frequency'], source: 'DeepMIMO', cost: -1 },
  {
    axes: ['drop', 'bsAntenna', 'ueAntenna', 'frequency'],
    source: "the Intel 5300's packets",
    fits: ([, tx, rx, subcarriers]) => tx <= 3 && rx <= 3 && subcarriers === 30,
    cost: -9,
  },
  { axes: [...DEFAULT_AXES, 'frequency'], cost: 0 },
  ...[[], ['ue'], ['bs', 'ue'], ['ue', 'bs']].flatMap((cells): Layout[] => [
    { ...QUADRIGA, axes: [...(cells as AxisName[]), ...MATRIX, 'path'], source: undefined, cost: 0.5 },
    { ...QUADRIGA, axes: [...(cells as AxisName[]), ...MATRIX, 'path', 'time'] },
  ]),
  {
    axes: ['frequency', 'time', ...MATRIX],
    source: "5G Toolbox's channel estimate",
    name: /^(h_?est|estChannelGrid)/i,
    cost: -1,
  },
  { axes: ['time', 'path', 'bsAntenna', 'ueAntenna'], source: "MATLAB's pathGains", name: /^path_?gains?$/i, cost: -1 },
  { axes: [...MATRIX, 'path'], source: "ns-3's channel matrix", name: /^(m_channel|h_?usn)$|cluster/i, cost: -1 },
];

/** The axes of the links, with their cost where the last index runs fastest and where the first does. */
const LINK_ORDERS: readonly [axes: readonly AxisName[], rowMajor: number, columnMajor: number][] = [
  [['bsAntenna'], 1.5, 1.5],
  [['ue', 'bsAntenna'], 0, 0],
  [['bsAntenna', 'ue'], 0.5, 0.3],
  [MATRIX, 0.7, 0.5],
  [['bsAntenna', 'ueAntenna'], 1.2, 1],
  [['ue', ...MATRIX], 0, 1],
  [[...MATRIX, 'ue'], 1, 0],
  [['bsAntenna', 'ueAntenna', 'ue'], 2, 1],
  [['bs', 'ue', 'bsAntenna'], 0.7, 1.2],
  [['ue', 'bsAntenna', 'bs'], 1.5, 0.8],
  [['bsAntenna', 'ue', 'bs'], 1.5, 0.8],
  [DEFAULT_AXES, 0, 0.3],
  [['ue', 'bs', ...MATRIX], 0.7, 1.2],
  [['bs', 'ue', 'bsAntenna', 'ueAntenna'], 1.2, 1.5],
  [['ue', 'bs', 'bsAntenna', 'ueAntenna'], 1.7, 2],
  [['bs', ...MATRIX, 'ue'], 2, 2.5],
  [[...MATRIX, 'ue', 'bs'], 1, 0],
  [[...MATRIX, 'bs', 'ue'], 2, 1],
  [['bsAntenna', 'ueAntenna', 'ue', 'bs'], 2, 0.7],
  [SIONNA_DOWNLINK, 1.7, 2.5],
  [SIONNA_UPLINK, 2, 2.5],
];

/** What else an array may count, with the cost of standing before the links' axes and after them. */
const OTHER_AXES: readonly [AxisName, before: number, after: number][] = [
  ['drop', 0, 0.3],
  ['time', 0.3, 0.3],
  ['frequency', 0.3, 0],
  ['path', 1, 0],
];

function extended(layout: Layout, length: number): Layout[] {
  const { axes, cost } = layout;
  if (axes.length >= length) return axes.length === length ? [layout] : [];
  return OTHER_AXES.filter(([name]) => !axes.includes(name)).flatMap(([name, before, after]) => [
    ...extended({ axes: [name, ...axes], cost: cost + before }, length),
    ...extended({ axes: [...axes, name], cost: cost + after }, length),
  ]);
}

export function layoutsOf(sizes: readonly number[], columnMajor: boolean): Layout[] {
  const { length } = sizes;
  const general = LINK_ORDERS.filter(({ 0: axes }) => length - axes.length <= 3).flatMap(([axes, row, column]) =>
    extended({ axes, cost: columnMajor ? column : row }, length),
  );
  return [...PROGRAMS.filter(({ axes, fits }) => axes.length === length && (fits?.(sizes) ?? true)), ...general];
}
