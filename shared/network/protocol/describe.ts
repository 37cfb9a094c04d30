// A message as plain JSON, for `ecsi inspect` and the dashboard.

import { normSquared } from '../../numeric/linalg/elementwise.js';
import type { Matrix } from '../../numeric/linalg/matrix.js';
import {
  decodeReport,
  decodeWeights,
  expandBeams,
  type ReportField,
  reportBits,
  reportFields,
  WEIGHT_BITS,
} from '../../radio/codebook/index.js';
import {
  type Body,
  type BodyType,
  type LinkReport,
  type Message,
  nodeName,
  type Report,
  type ReportKind,
} from './messages.js';
import { type RunSettings, reportFormat } from './settings.js';
import { summarizeBody } from './summarize.js';

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/** `energy` is the sum of the squared magnitudes. `real` and `imaginary`, row by row, are there on request. */
export type MatrixDescription = {
  rows: number;
  cols: number;
  energy: number;
  real?: number[][];
  imaginary?: number[][];
};

export interface LinkDescription {
  bs: number;
  /** In a differential report: the name of the sum that it makes, and of the sum that it adds to. */
  differential?: { state: number; base: number };
  bits: number;
  /** The payload. */
  hex: string;
  beams: number[];
  fields: ReportField[];
  /** [row][beam]: the magnitude of what the payload stands for, over all M beams. */
  magnitudes: number[][];
}

export interface WeightField {
  stream: number;
  bitOffset: number;
  bits: number;
  code: number;
  /** The weight, 2^code. */
  value: number;
}

export interface ReportDescription {
  ue: number;
  round: number;
  kind: ReportKind;
  lossless: boolean;
  coveredBs: number[];
  links: LinkDescription[];
  weights?: WeightField[];
}

export interface MessageDescription {
  from: string;
  to: string;
  type: BodyType;
  summary: string;
  /** The body's fields but its reports, with each matrix as a MatrixDescription. */
  fields: { [name: string]: Json };
  /** The body itself if it is a report, or the reports that it passes on. */
  reports: ReportDescription[];
}

export interface DescribeOptions {
  /** Give every entry of each matrix. Pilots have thousands. */
  values?: boolean;
}

/** Throws a ProtocolError if a report does not fit the settings. */
export function describeMessage(
  { from, to, body }: Message,
  settings: RunSettings,
  options: DescribeOptions = {},
): MessageDescription {
  return {
    from: nodeName(from),
    to: nodeName(to),
    type: body.type,
    summary: summarizeBody(body),
    fields: body.type === 'report' ? {} : describeFields({ ...body, type: undefined, reports: undefined }, options),
    reports: reportsIn(body).map((report) => describeReport(report, settings)),
  };
}

function reportsIn(body: Body): readonly Report[] {
  if (body.type === 'report') return [body];
  return 'reports' in body ? body.reports : [];
}

/** The magnitude of each entry, row by row. */
export function magnitudesOf(matrix: Matrix): number[][] {
  return mapEntries(matrix, Math.hypot);
}

function mapEntries({ rows, cols, data }: Matrix, pick: (real: number, imaginary: number) => number): number[][] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: cols }, (_, col) => pick(data[2 * (row * cols + col)], data[2 * (row * cols + col) + 1])),
  );
}

function describeFields(fields: object, options: DescribeOptions): { [name: string]: Json } {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, describeValue(value, options)]));
}

function describeValue(value: unknown, options: DescribeOptions): Json {
  if (typeof value !== 'object' || value === null) return value as Json;
  if (Array.isArray(value)) return value.map((item) => describeValue(item, options));
  if ('data' in value && value.data instanceof Float64Array) return describeMatrix(value as Matrix, options);
  return describeFields(value, options);
}

function describeMatrix(matrix: Matrix, { values }: DescribeOptions): MatrixDescription {
  const outline = { rows: matrix.rows, cols: matrix.cols, energy: normSquared(matrix) };
  if (!values) return outline;
  return {
    ...outline,
    real: mapEntries(matrix, (real) => real),
    imaginary: mapEntries(matrix, (_, imaginary) => imaginary),
  };
}

function describeReport(
  { ue, round, kind, links, weights, coveredBs }: Report,
  settings: RunSettings,
): ReportDescription {
  return {
    ue,
    round,
    kind,
    lossless: reportFormat(settings, kind).lossless,
    coveredBs: [...coveredBs],
    links: links.map((link) => describeLink(link, kind, settings)),
    ...(weights?.length ? { weights: describeWeights(weights, settings.streams) } : {}),
  };
}

function describeLink(
  { bs, payload, state, base }: LinkReport,
  kind: ReportKind,
  settings: RunSettings,
): LinkDescription {
  const format = reportFormat(settings, kind);
  const decoded = decodeReport(payload, format);
  return {
    bs,
    ...(state > 0 && { differential: { state, base } }),
    bits: reportBits(format),
    hex: Buffer.from(payload).toString('hex'),
    beams: [...decoded.beams],
    fields: reportFields(payload, format),
    magnitudes: magnitudesOf(expandBeams(decoded, format.antennas)),
  };
}

function describeWeights(payload: Uint8Array, streams: number): WeightField[] {
  return decodeWeights(payload, streams).map((value, stream) => ({
    stream,
    bitOffset: stream * WEIGHT_BITS,
    bits: WEIGHT_BITS,
    code: 31 - Math.clz32(value),
    value,
  }));
}
