import type { Matrix } from '../../numeric/linalg/matrix.js';
import { type Body, type IterationId, nodeName, type Report, type ReportKind } from './messages.js';

/** Longer lists are given as a count. */
const MOST_NAMED = 4;

/** What a body holds, in a few words. It unpacks nothing, so it is cheap enough for a list of all messages. */
export function summarizeBody(body: Body): string {
  return partsOf(body).filter(Boolean).join(', ');
}

export function kindName(kind: ReportKind): string {
  return kind === 'tracked' ? 'Tracked CSI' : kind.toUpperCase();
}

function partsOf(body: Body): (string | false | undefined)[] {
  switch (body.type) {
    case 'schedule':
      return [
        body.csiRs && 'CSI-RS',
        body.srs && 'SRS',
        body.round >= 0 && 'DMRS',
        body.report && `${kindName(body.report)} reports`,
      ];
    case 'transmission':
      return [
        body.csiRs && `CSI-RS ${shape(body.csiRs)}`,
        body.dmrs && `DMRS ${shape(body.dmrs)}`,
        body.precoding?.streams.length ? count(body.precoding.streams.length, 'stream') : 'no data',
      ];
    case 'reception':
      return [
        body.csiRs.length > 0 && `CSI-RS ${shape(body.csiRs[0])} from ${count(body.csiRs.length, 'BS')}`,
        body.dmrs && `DMRS ${shape(body.dmrs)}`,
        body.report && `asks for ${kindName(body.report)}`,
      ];
    case 'sounding':
      return [`SRS ${shape(body.srs)}`];
    case 'soundingReception':
      return [`SRS from ${count(body.srs.length, 'UE')}`];
    case 'report':
      return [
        `${kindName(body.kind)} on ${names(
          'bs',
          body.links.map(({ bs }) => bs),
        )}`,
        ...extras([body]),
      ];
    case 'reportRequest':
      return ['send the CSI report again'];
    case 'resync':
      return [`ue${body.ue} on bs${body.bs}`, `holds state ${body.held}`, `rejected ${body.rejected}`];
    case 'forward':
      return [passedOn(body.reports) || 'no reports', ...extras(body.reports), body.csiSet > 0 && `set ${body.csiSet}`];
    case 'precoderUpdate':
      return [count(body.precoding.streams.length, 'precoder')];
    case 'iteration':
      return [place(body.id), passedOn(body.reports), body.shares.length > 0 && count(body.shares.length, 'share')];
    case 'iterationQuery':
    case 'iterationPending':
      return [place(body.id)];
    case 'prediction':
      return [`bs${body.bs} in round ${body.round}`, count(body.ues.length, 'link')];
    case 'runStart':
      return [count(body.settings.bsCount, 'BS'), count(body.settings.ueCount, 'UE')];
    case 'presence':
      return [body.absent.length === 0 ? 'all present' : `absent: ${body.absent.map(nodeName).join(' ')}`];
    default:
      return [];
  }
}

function shape({ rows, cols }: Matrix): string {
  return `${rows}x${cols}`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function names(role: 'bs' | 'ue', ids: readonly number[]): string {
  if (ids.length === 0 || ids.length > MOST_NAMED) return count(ids.length, role.toUpperCase());
  return ids.map((id) => `${role}${id}`).join(' ');
}

function passedOn(reports: readonly Report[]): string | false {
  return (
    reports.length > 0 &&
    `${kindName(reports[0].kind)} of ${names(
      'ue',
      reports.map(({ ue }) => ue),
    )}`
  );
}

function extras(reports: readonly Report[]): (string | false)[] {
  return [
    reports.some(({ kind, links }) => kind === 'ecsi' && links.some(({ state }) => state > 0)) && 'differential',
    reports.some(({ weights }) => weights?.length) && 'weights',
    reports.some(({ combiners }) => combiners?.length) && 'combiners',
  ];
}

function place({ epoch, step }: IterationId): string {
  return `epoch ${epoch}, step ${step}`;
}
