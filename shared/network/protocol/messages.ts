// The messages of proto/ecsi/v1 as the nodes handle them. The .proto files say what each field means.
// In-process runs hand these objects from node to node, so a message is never changed once sent.

import type { Matrix } from '../../numeric/linalg/matrix.js';
import type { PluginId } from '../../radio/plugins.js';
import type { RunSettings } from './settings.js';

export const PROTOCOL_VERSION = 1;

/** The round number of the acquisition that precedes round 0. */
export const ACQUISITION = -1;

export function roundName(round: number): string {
  return round === ACQUISITION ? 'acquisition' : `round ${round}`;
}

export type Role = 'bs' | 'ue' | 'central-unit';

export interface NodeId {
  role: Role;
  id: number;
}

export const CENTRAL_UNIT: NodeId = { role: 'central-unit', id: 0 };

/** `bs0`, `ue3` or `central-unit`; no node at all is the medium. */
export function nodeName(node: NodeId | undefined): string {
  if (!node) return 'medium';
  return node.role === 'central-unit' ? node.role : `${node.role}${node.id}`;
}

export type ReportKind = 'csi' | 'ecsi' | 'tracked';

export interface Precoding {
  streams: readonly number[];
  precoders: Matrix;
  ownCellRound?: number;
  otherCellRound?: number;
  targetRound?: number;
}

export interface LinkReport {
  bs: number;
  payload: Uint8Array;
  state: number;
  base: number;
  bitCount?: number;
}

export interface Report {
  ue: number;
  round: number;
  kind: ReportKind;
  links: readonly LinkReport[];
  weights?: Uint8Array;
  coveredBs: readonly number[];
  streams?: number;
  sgcs?: number;
  combiners?: Uint8Array;
  outside?: number;
}

export interface Timestamps {
  sentNs: number;
  round: number;
  roundStartNs: number;
  updateDelayNs?: number;
}

export interface IterationId {
  generation: number;
  epoch: number;
  step: number;
}

export interface Share {
  ue: number;
  covariance: Matrix;
  signal?: Matrix;
}

type Empty = Record<never, never>;

/** The fields of each body, by its name in `Envelope`. */
export interface Bodies {
  schedule: { round: number; csiRs: boolean; srs: boolean; report?: ReportKind; backhaulRetryNs: number };
  transmission: {
    round: number;
    csiRs?: Matrix;
    dmrs?: Matrix;
    precoding?: Precoding;
    impliedCsiRs?: boolean;
    impliedDmrs?: boolean;
  };
  reception: { round: number; csiRs: readonly Matrix[]; dmrs?: Matrix; report?: ReportKind };
  sounding: { round: number; srs: Matrix };
  soundingReception: { round: number; srs: readonly Matrix[] };
  report: Report;
  reportRequest: { round: number };
  resync: { ue: number; bs: number; held: number; rejected: number };

  forward: { reports: readonly Report[]; csiSet: number; generation: number; timestamps?: Timestamps };
  precoderUpdate: { precoding: Precoding; csiSet: number; generation: number; sentNs?: number };
  iteration: { id: IterationId; reports: readonly Report[]; shares: readonly Share[] };
  iterationQuery: { id: IterationId };
  iterationPending: { id: IterationId };

  hello: {
    protocolVersion: number;
    role: Role;
    id?: number;
    pid: number;
    host: string;
    session: string;
    plugins?: readonly PluginId[];
    features?: readonly string[];
  };
  welcome: { id: number; session: string; heartbeatMs: number; features?: readonly string[] };
  reject: { reason: string; retry: boolean };
  runStart: { settings: RunSettings };
  runEnd: Empty;
  presence: { generation: number; absent: readonly NodeId[] };
  ready: Empty;
  prediction: { bs: number; round: number; ues: readonly number[]; channels: readonly Matrix[] };
  wake: Empty;
  stepDone: { sent: number; wakeAtNs?: number; failure?: string };
}

export type BodyType = keyof Bodies;
export type BodyOf<T extends BodyType> = { type: T } & Bodies[T];
export type Body = { [T in BodyType]: BodyOf<T> }[BodyType];

/** `from` or `to` is absent where it is the medium. */
export interface Message {
  from?: NodeId;
  to?: NodeId;
  body: Body;
}

export interface Envelope extends Message {
  run?: number;
  timeNs?: number;
  sequence?: number;
  endOfStep?: boolean;
}

/** The kinds of link whose traffic is counted. */
export type LinkName = 'uplink' | 'downlink' | 'backhaul';

export type Interface = 'air' | 'backhaul';

/** The socket of `node` that a message to or from it uses. A BS keeps /backhaul for its peers. */
export function interfaceOf(node: NodeId, message: Message): Interface {
  if (node.role !== 'bs') return node.role === 'ue' ? 'air' : 'backhaul';
  const { from, to } = message;
  return from && to && from.role !== 'ue' && to.role !== 'ue' ? 'backhaul' : 'air';
}
