// A message as plain JSON, for `ecsi inspect` and the dashboard.

import { normSquared } from '../../numeric/linalg/elementwise.js';
import type { Matrix } from '../../numeric/linalg/matrix.js';
import { decodeWeights, type PayloadDescription, type PayloadField, WEIGHT_BITS } from '../../radio/codebook/index.js';
import { normLevels } from '../../radio/codebook/quantizer.js';
import { combinerBits, streamCountBits } from './accounting.js';
import { builtInCoding, combinerCodebook, isLossless, linkBits, linkFormat, weightCount } from './formats.js';
import {
  type Body,
  type BodyType,
  type LinkReport,
  type Message,
  nodeName,
  type Report,
  type ReportKind,
} from './messages.js';
import type { RunSettings } from './settings.js';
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

/** Of a plug-in's payload only the bits are known, so it has no beams, fields or magnitudes. */
export interface LinkDescription extends PayloadDescription {
  bs: number;
  /** The name of the plug-in's coding. */
  coding?: string;
  /** In a differential or tracked report: the name of the state that it makes, and of the one that it builds on. */
  differential?: { state: number; base: number };
  bits: number;
  /** The payload. */
  hex: string;
  /**
   * [row][beam]: the magnitude of what the payload stands for, over all M beams. Subbands are stacked, but a tracked
   * link has the F·M columns tap · M + beam, here and in `beams`.
   */
  magnitudes: number[][];
}

export interface WeightField {
  subband?: number;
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
  /** Where there are several. */
  subbands?: number;
  /** The number of streams that the UE chose, and the bits in which it says so. */
  streams?: { count: number; bits: number };
  coveredBs: number[];
  links: LinkDescription[];
  weights?: WeightField[];
  /** Under `tracked-*`: the UE's combiners, whose fields have its antennas in `beam`. */
  combiners?: { bits: number; hex: string; fields: PayloadField[] };
  /** Under `tracked-*`: the strength of the links that the UE leaves out, whose `value` is as a link's norm. */
  outside?: { bits: number; code: number; value: number };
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

function describeReport(report: Report, settings: RunSettings): ReportDescription {
  const { ue, round, kind, links, weights, coveredBs, streams, combiners, outside } = report;
  return {
    ue,
    round,
    kind,
    lossless: isLossless(settings, kind),
    ...(settings.subbands && { subbands: settings.subbands }),
    ...(streams && { streams: { count: streams, bits: streamCountBits(report, settings) } }),
    coveredBs: [...coveredBs],
    links: links.map((link) => describeLink(link, report, settings)),
    ...(weights?.length ? { weights: describeWeights(weights, report, settings) } : {}),
    ...(combiners && {
      combiners: {
        bits: combinerBits(report, settings),
        hex: Buffer.from(combiners).toString('hex'),
        fields: combinerCodebook(settings).describe({ payload: combiners }, streams ?? settings.streams).fields,
      },
    }),
    ...(outside !== undefined && { outside: describeOutside(outside, settings) }),
  };
}

function describeLink(link: LinkReport, report: Report, settings: RunSettings): LinkDescription {
  const { bs, payload, state, base } = link;
  const format = linkFormat(settings, report);
  const { codebook, rows } = format;
  const description: LinkDescription = {
    bs,
    ...(state > 0 && { differential: { state, base } }),
    bits: linkBits(link, format),
    hex: Buffer.from(payload).toString('hex'),
    ...(builtInCoding(settings, report.kind)
      ? { ...codebook.describe(link, rows), magnitudes: magnitudesOf(codebook.unpack(link, rows)) }
      : { coding: settings.feedbackScheme, beams: [], fields: [], magnitudes: [] }),
  };
  if (format.antennas === settings.bsAntennas) return description;
  return { ...description, fields: description.fields.map((field) => overTaps(field, settings.bsAntennas)) };
}

/** What the codebook takes for a beam is, in a tracked link on subbands, the column tap · M + beam. */
function overTaps(field: PayloadField, antennas: number): PayloadField {
  const column = field.beam ?? (field.name === 'beam' ? field.code : undefined);
  if (column === undefined) return field;
  const name = field.name === 'beam' ? 'column' : field.name;
  return { ...field, name, beam: column % antennas, tap: Math.floor(column / antennas) };
}

function describeOutside(code: number, { normBits, noiseW, bsPowerW }: RunSettings): ReportDescription['outside'] {
  return { bits: normBits, code, value: Math.sqrt(noiseW / bsPowerW) * normLevels(normBits)[code] };
}

function describeWeights(payload: Uint8Array, report: Report, settings: RunSettings): WeightField[] {
  const streams = report.streams ?? settings.streams;
  return decodeWeights(payload, weightCount(settings, report)).map((value, index) => ({
    ...(settings.subbands && { subband: Math.floor(index / streams) }),
    stream: index % streams,
    bitOffset: index * WEIGHT_BITS,
    bits: WEIGHT_BITS,
    code: 31 - Math.clz32(value),
    value,
  }));
}
