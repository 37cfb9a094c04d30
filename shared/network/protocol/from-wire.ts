// From the generated decoder's objects to the nodes' messages. The result shares no memory with the frame.
import { ProtocolError } from '../../errors.js';
import { type Matrix, unfilled } from '../../numeric/linalg/matrix.js';
import type { ecsi } from './generated/ecsi.js';
import type {
  Bodies,
  Body,
  BodyType,
  IterationId,
  NodeId,
  Precoding,
  Report,
  ReportKind,
  Role,
  Timestamps,
} from './messages.js';
import type { RunSettings } from './settings.js';
import { KIND_CODES, ROLE_CODES, type WireEnvelope } from './to-wire.js';

type Maybe<T> = T | null | undefined;
type WireBody<T extends BodyType> = NonNullable<WireEnvelope[T]>;

export const ENTRY_BYTES = 16;

const READERS: { [T in BodyType]: (wire: WireBody<T>) => Bodies[T] } = {
  schedule: (wire) => ({
    round: wire.round ?? 0,
    csiRs: wire.csiRs ?? false,
    srs: wire.srs ?? false,
    ...(wire.report ? { report: kind(wire.report) } : {}),
    backhaulRetryNs: wire.backhaulRetryNs ?? 0,
  }),
  transmission: (wire) => ({
    round: wire.round ?? 0,
    ...(wire.csiRs && { csiRs: matrix(wire.csiRs, 'Transmission.csi_rs') }),
    ...(wire.dmrs && { dmrs: matrix(wire.dmrs, 'Transmission.dmrs') }),
    ...(wire.precoding && { precoding: precoding(wire.precoding) }),
    ...(wire.impliedCsiRs && { impliedCsiRs: true }),
    ...(wire.impliedDmrs && { impliedDmrs: true }),
  }),
  reception: (wire) => ({
    round: wire.round ?? 0,
    csiRs: (wire.csiRs ?? []).map((signal) => matrix(signal, 'Reception.csi_rs')),
    ...(wire.dmrs && { dmrs: matrix(wire.dmrs, 'Reception.dmrs') }),
    ...(wire.report ? { report: kind(wire.report) } : {}),
  }),
  sounding: (wire) => ({ round: wire.round ?? 0, srs: matrix(wire.srs, 'Sounding.srs') }),
  soundingReception: (wire) => ({
    round: wire.round ?? 0,
    srs: (wire.srs ?? []).map((signal) => matrix(signal, 'SoundingReception.srs')),
  }),
  report,
  reportRequest: (wire) => ({ round: wire.round ?? 0 }),
  resync: (wire) => ({ ue: wire.ue ?? 0, bs: wire.bs ?? 0, held: wire.held ?? 0, rejected: wire.rejected ?? 0 }),
  forward: (wire) => ({
    reports: (wire.reports ?? []).map(report),
    csiSet: wire.csiSet ?? 0,
    generation: wire.generation ?? 0,
    ...(wire.timestamps && { timestamps: fieldsOf<Timestamps>(wire.timestamps) }),
  }),
  precoderUpdate: (wire) => ({
    precoding: precoding(required(wire.precoding, 'PrecoderUpdate.precoding')),
    csiSet: wire.csiSet ?? 0,
    generation: wire.generation ?? 0,
    ...(typeof wire.sentNs === 'number' && { sentNs: wire.sentNs }),
  }),
  iteration: (wire) => ({
    id: iterationId(wire.id),
    reports: (wire.reports ?? []).map(report),
    shares: (wire.shares ?? []).map((share) => ({
      ue: share.ue ?? 0,
      covariance: matrix(share.covariance, 'Share.covariance'),
      ...(share.signal && { signal: matrix(share.signal, 'Share.signal') }),
    })),
  }),
  iterationQuery: (wire) => ({ id: iterationId(wire.id) }),
  iterationPending: (wire) => ({ id: iterationId(wire.id) }),
  hello: (wire) => ({
    protocolVersion: wire.protocolVersion ?? 0,
    role: role(wire.role),
    ...(typeof wire.id === 'number' && { id: wire.id }),
    pid: wire.pid ?? 0,
    host: wire.host ?? '',
    session: wire.session ?? '',
    ...(wire.features?.length && { features: wire.features }),
    ...(wire.plugins?.length && {
      plugins: wire.plugins.map(({ name, hash }) => ({ name: name ?? '', hash: hash ?? '' })),
    }),
  }),
  welcome: (wire) => ({
    id: wire.id ?? 0,
    session: wire.session ?? '',
    heartbeatMs: wire.heartbeatMs ?? 0,
    ...(wire.features?.length && { features: wire.features }),
  }),
  reject: (wire) => ({ reason: wire.reason ?? '', retry: wire.retry ?? false }),
  runStart: (wire) => ({ settings: settingsFromWire(required(wire.settings, 'RunStart.settings')) }),
  runEnd: () => ({}),
  presence: (wire) => ({ generation: wire.generation ?? 0, absent: (wire.absent ?? []).map(nodeFromWire) }),
  ready: () => ({}),
  prediction: (wire) => ({
    bs: wire.bs ?? 0,
    round: wire.round ?? 0,
    ues: wire.ues ?? [],
    channels: (wire.channels ?? []).map((channel) => matrix(channel, 'Prediction.channels')),
  }),
  wake: () => ({}),
  stepDone: (wire) => ({
    sent: wire.sent ?? 0,
    ...(typeof wire.wakeAtNs === 'number' && { wakeAtNs: wire.wakeAtNs }),
    ...(wire.failure && { failure: wire.failure }),
  }),
};

export const BODY_TYPES = Object.keys(READERS) as readonly BodyType[];

export function bodyFromWire<T extends BodyType>(type: T, envelope: WireEnvelope): Body {
  return { type, ...READERS[type](envelope[type] as WireBody<T>) } as Body;
}

export function nodeFromWire(wire: ecsi.v1.NodeId.$Properties): NodeId {
  return { role: role(wire.role), id: wire.id ?? 0 };
}

export function settingsFromWire(wire: ecsi.v1.RunSettings.$Properties): RunSettings {
  return fieldsOf(wire);
}

/** For fields with the same names on both sides. A decoded message keeps its defaults, and null, on its prototype. */
function fieldsOf<Fields>(wire: object): Fields {
  const fields: Record<string, unknown> = {};
  for (const name in wire) {
    const value: unknown = wire[name as keyof typeof wire];
    if (value === null || typeof value === 'function' || name.startsWith('$')) continue;
    fields[name] = typeof value === 'object' && !Array.isArray(value) ? fieldsOf(value) : value;
  }
  return fields as Fields;
}

function required<T>(value: Maybe<T>, name: string): T {
  if (value === null || value === undefined) throw new ProtocolError(`${name} is missing.`);
  return value;
}

function enumName<T extends string>(codes: Record<T, number>, code: Maybe<number>, what: string): T {
  for (const name in codes) if (codes[name] === code) return name;
  const allowed = Object.entries(codes).map(([name, value]) => `${value} (${name})`);
  throw new ProtocolError(`The ${what} is ${code ?? 0}, but must be one of ${allowed.join(', ')}.`);
}

function role(code: Maybe<number>): Role {
  return enumName(ROLE_CODES, code, 'role');
}

function kind(code: Maybe<number>): ReportKind {
  return enumName(KIND_CODES, code, 'report kind');
}

function matrix(wire: Maybe<ecsi.v1.Matrix.$Properties>, name: string): Matrix {
  const { rows, cols, data } = required(wire, name);
  const expected = ENTRY_BYTES * (rows ?? 0) * (cols ?? 0);
  const length = data?.length ?? 0;
  if (length !== expected) {
    throw new ProtocolError(`${name} has ${length} bytes of data, but a ${rows} x ${cols} matrix needs ${expected}.`);
  }
  // A field starts at any byte of its frame, and a Float64Array only at a multiple of 8.
  const aligned = unfilled(rows ?? 0, cols ?? 0);
  if (data) new Uint8Array(aligned.data.buffer, aligned.data.byteOffset, length).set(data);
  return aligned;
}

function precoding(wire: ecsi.v1.Precoding.$Properties): Precoding {
  return {
    streams: wire.streams ?? [],
    precoders: matrix(wire.precoders, 'Precoding.precoders'),
    ...(typeof wire.ownCellRound === 'number' && { ownCellRound: wire.ownCellRound }),
    ...(typeof wire.otherCellRound === 'number' && { otherCellRound: wire.otherCellRound }),
    ...(typeof wire.targetRound === 'number' && { targetRound: wire.targetRound }),
  };
}

function report(wire: ecsi.v1.Report.$Properties): Report {
  return {
    ue: wire.ue ?? 0,
    round: wire.round ?? 0,
    kind: kind(wire.kind),
    links: (wire.links ?? []).map(({ bs, payload, state, base, bitCount }) => ({
      bs: bs ?? 0,
      payload: new Uint8Array(payload ?? []),
      state: state ?? 0,
      base: base ?? 0,
      ...(typeof bitCount === 'number' && { bitCount }),
    })),
    ...(wire.weights?.length ? { weights: new Uint8Array(wire.weights) } : {}),
    coveredBs: wire.coveredBs ?? [],
    ...(typeof wire.streams === 'number' && { streams: wire.streams }),
    ...(typeof wire.sgcs === 'number' && { sgcs: wire.sgcs }),
    ...(wire.combiners?.length ? { combiners: new Uint8Array(wire.combiners) } : {}),
    ...(typeof wire.outside === 'number' && { outside: wire.outside }),
  };
}

function iterationId(wire: Maybe<ecsi.v1.IterationId.$Properties>): IterationId {
  const { generation, epoch, step } = required(wire, 'The IterationId');
  return { generation: generation ?? 0, epoch: epoch ?? 0, step: step ?? 0 };
}
