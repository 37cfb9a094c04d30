// From the nodes' messages to the objects that the generated encoder takes. No array is copied.
import type { Matrix } from '../../numeric/linalg/matrix.js';
import type { ecsi } from './generated/ecsi.js';
import type { Body, Message, NodeId, Precoding, Report, ReportKind, Role } from './messages.js';

export type WireEnvelope = ecsi.v1.Envelope.$Properties;

export const ROLE_CODES: Record<Role, number> = { bs: 1, ue: 2, 'central-unit': 3 };
export const KIND_CODES: Record<ReportKind, number> = { csi: 1, ecsi: 2, tracked: 3 };

type MatrixToWire = (matrix: Matrix) => ecsi.v1.Matrix.$Properties;

export function toWire({ from, to, body }: Message, matrix: MatrixToWire = withEntries): WireEnvelope {
  const envelope = bodyToWire(body, matrix);
  if (from) envelope.from = nodeToWire(from);
  if (to) envelope.to = nodeToWire(to);
  return envelope;
}

export function nodeToWire({ role, id }: NodeId): ecsi.v1.NodeId.$Properties {
  return { role: ROLE_CODES[role], id };
}

function bodyToWire(body: Body, matrix: MatrixToWire): WireEnvelope {
  switch (body.type) {
    case 'schedule':
      return { schedule: { ...body, report: body.report && KIND_CODES[body.report] } };
    case 'transmission': {
      const { round, csiRs, dmrs, precoding: sent, impliedCsiRs, impliedDmrs } = body;
      return {
        transmission: {
          round,
          csiRs: csiRs && matrix(csiRs),
          dmrs: dmrs && matrix(dmrs),
          precoding: sent && precoding(sent, matrix),
          impliedCsiRs,
          impliedDmrs,
        },
      };
    }
    case 'reception': {
      const { round, csiRs, dmrs, report: kind } = body;
      return {
        reception: { round, csiRs: csiRs.map(matrix), dmrs: dmrs && matrix(dmrs), report: kind && KIND_CODES[kind] },
      };
    }
    case 'sounding':
      return { sounding: { round: body.round, srs: matrix(body.srs) } };
    case 'soundingReception':
      return { soundingReception: { round: body.round, srs: body.srs.map(matrix) } };
    case 'report':
      return { report: report(body) };
    case 'forward':
      return {
        forward: {
          reports: body.reports.map(report),
          csiSet: body.csiSet,
          generation: body.generation,
          timestamps: body.timestamps,
        },
      };
    case 'precoderUpdate':
      return {
        precoderUpdate: {
          precoding: precoding(body.precoding, matrix),
          csiSet: body.csiSet,
          generation: body.generation,
          sentNs: body.sentNs,
        },
      };
    case 'iteration': {
      const shares = body.shares.map(({ ue, covariance, signal }) => ({
        ue,
        covariance: matrix(covariance),
        signal: signal && matrix(signal),
      }));
      return { iteration: { id: body.id, reports: body.reports.map(report), shares } };
    }
    case 'hello':
      return {
        hello: {
          ...body,
          role: ROLE_CODES[body.role],
          plugins: body.plugins?.slice(),
          features: body.features?.slice(),
        },
      };
    case 'welcome':
      return { welcome: { ...body, features: body.features?.slice() } };
    case 'runStart':
      return { runStart: { settings: { ...body.settings, serving: unchanged(body.settings.serving) } } };
    case 'prediction':
      return { prediction: { ...body, ues: unchanged(body.ues), channels: body.channels.map(matrix) } };
    case 'presence':
      return { presence: { generation: body.generation, absent: body.absent.map(nodeToWire) } };
    default:
      return { [body.type]: body };
  }
}

/** The generated types ask for arrays that can be changed, though the encoder only reads them. */
function unchanged<T>(values: readonly T[]): T[] {
  return values as T[];
}

function withEntries({ rows, cols, data }: Matrix): ecsi.v1.Matrix.$Properties {
  return { rows, cols, data: new Uint8Array(data.buffer, data.byteOffset, data.byteLength) };
}

function precoding(sent: Precoding, matrix: MatrixToWire): ecsi.v1.Precoding.$Properties {
  const { streams, precoders, ownCellRound, otherCellRound, targetRound } = sent;
  return { streams: unchanged(streams), precoders: matrix(precoders), ownCellRound, otherCellRound, targetRound };
}

function report(sent: Report): ecsi.v1.Report.$Properties {
  const { ue, round, kind, links, weights, coveredBs, streams, sgcs, combiners, outside } = sent;
  return {
    ue,
    round,
    kind: KIND_CODES[kind],
    links: unchanged(links),
    weights,
    coveredBs: unchanged(coveredBs),
    streams,
    sgcs,
    combiners,
    outside,
  };
}
