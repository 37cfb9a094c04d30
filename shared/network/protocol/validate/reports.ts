// Checks of a report, on the uplink and on the backhaul. Each throws a ProtocolError.

import { messageOf, ProtocolError } from '../../../errors.js';
import { checkPayloadLength } from '../../../radio/codebook/bits.js';
import { decodeWeights } from '../../../radio/codebook/index.js';
import type { Coding, LinkFormat } from '../../../radio/feedback/index.js';
import { builtInCoding, combinerCodebook, linkFormat, weightCount } from '../formats.js';
import { ACQUISITION, type LinkReport, type NodeId, type Report } from '../messages.js';
import { checkAscending, checkIndex, checkRound, type RunState } from './fields.js';

export function checkUplinkReport(report: Report, ue: number, run: RunState): void {
  if (report.ue !== ue) throw new ProtocolError(`Report.ue is ${report.ue}, but the sender is ue${ue}.`);
  if (report.kind === 'csi' && run.settings.srs) {
    throw new ProtocolError('This run acquires the channel from uplink pilots, so a UE sends no CSI report.');
  }
  if (report.sgcs !== undefined && !(report.sgcs >= 0 && report.sgcs <= 1)) {
    throw new ProtocolError(`Report.sgcs is ${report.sgcs}, but must be from 0 to 1.`);
  }
  checkReport(report, run);
  checkHasServingLink(report, run);
}

export function checkPassedOnReports(reports: readonly Report[], bs: number, to: NodeId, run: RunState): void {
  const { ueCount, serving, srs } = run.settings;
  for (const report of reports) {
    const { ue, links } = report;
    checkIndex('Report.ue', ue, ueCount);
    checkReport(report, run);
    // What a BS has measured from uplink pilots is on its own link, to any UE.
    if (srs && report.kind === 'csi') {
      const foreign = links.find((link) => link.bs !== bs);
      if (foreign) throw new ProtocolError(`bs${bs} cannot have measured the link from bs${foreign.bs} to ue${ue}.`);
      continue;
    }
    if (serving[ue] !== bs)
      throw new ProtocolError(`bs${bs} cannot pass on a report of ue${ue}, which bs${serving[ue]} serves.`);
    if (to.role === 'central-unit') checkHasServingLink(report, run);
    else if (links.some((link) => link.bs !== to.id)) {
      throw new ProtocolError(`A report passed on to bs${to.id} keeps only the link from that BS.`);
    }
  }
}

function checkHasServingLink({ ue, links }: Report, { settings }: RunState): void {
  const serving = settings.serving[ue];
  if (!links.some(({ bs }) => bs === serving)) {
    throw new ProtocolError(`The report of ue${ue} lacks the link from bs${serving}, which serves it.`);
  }
}

function checkReport(report: Report, run: RunState): void {
  const { settings } = run;
  const { ue, round, kind, links, weights } = report;
  checkRound('Report.round', round, run);
  if (kind === 'ecsi' && !settings.ecsi) throw new ProtocolError('A csi-* scheme has no ECSI reports.');
  if (kind !== 'csi' && (kind === 'tracked') !== (settings.tracking !== undefined)) {
    throw new ProtocolError(`This run's scheme has no reports of the kind ${kind}.`);
  }
  if (kind !== 'csi' && round === ACQUISITION) throw new ProtocolError('There is no ECSI report before round 0.');
  if (links.length > settings.interferers + 1) {
    throw new ProtocolError(`The report has ${links.length} links, but this run allows ${settings.interferers + 1}.`);
  }
  checkAscending(
    'LinkReport.bs',
    links.map(({ bs }) => bs),
    settings.bsCount,
  );
  checkAscending('Report.covered_bs', report.coveredBs, settings.bsCount);

  checkStreams(report, run);
  const [format, coding] = [linkFormat(settings, report), builtInCoding(settings, kind)];
  for (const link of links) {
    try {
      checkPayload(link, format, coding);
    } catch (error) {
      throw new ProtocolError(`The payload of ue${ue} on the link from bs${link.bs} is unusable. ${messageOf(error)}`);
    }
    checkStates(link, round, coding?.chained ?? false);
  }

  checkTrackedFields(report, run);
  if (!weights?.length) return;
  if (!report.combiners && (kind !== 'ecsi' || !settings.weighted)) {
    throw new ProtocolError('Only the ECSI reports of a run with precoding.weighted carry weights.');
  }
  decodeWeights(weights, weightCount(settings, report));
}

function checkTrackedFields(
  { kind, links, combiners, weights, outside, streams }: Report,
  { settings }: RunState,
): void {
  const { centralized, normBits } = settings;
  if (kind === 'tracked' && !centralized && links.length > 0) {
    if (!combiners || !weights)
      throw new ProtocolError('A tracked report of a distributed run needs combiners and weights.');
    combinerCodebook(settings).check({ payload: combiners }, streams ?? settings.streams);
  } else if (combiners) throw new ProtocolError('Only the tracked reports of a distributed run carry combiners.');
  if (outside === undefined) return;
  if (kind !== 'tracked' || !centralized) {
    throw new ProtocolError('Only the tracked reports of a centralized run carry Report.outside.');
  }
  checkIndex('Report.outside', outside, 2 ** normBits);
}

function checkStreams({ streams }: Report, { settings }: RunState): void {
  if (!settings.chooseStreams) {
    if (streams !== undefined) throw new ProtocolError('Report.streams is only for a run with choose_streams.');
  } else if (!streams || streams > settings.streams) {
    throw new ProtocolError(`Report.streams is ${streams ?? 'missing'}, but must be from 1 to ${settings.streams}.`);
  }
}

/** Without a built-in coding, the payload is a plug-in's, and only its length can be checked. */
function checkPayload(link: LinkReport, { codebook, rows }: LinkFormat, coding: Coding | undefined): void {
  const { payload, bitCount } = link;
  const fixed = coding && codebook.fixedBits?.(rows);
  if (fixed === undefined && bitCount === undefined) throw new ProtocolError('LinkReport.bit_count is missing.');
  if (fixed !== undefined && bitCount !== undefined && bitCount !== fixed) {
    throw new ProtocolError(`LinkReport.bit_count is ${bitCount}, but every such report has ${fixed} bits.`);
  }
  if (coding) codebook.check(link, rows);
  else checkPayloadLength('report', payload, bitCount ?? 0);
}

function checkStates({ state, base }: LinkReport, round: number, chained: boolean): void {
  if (!chained && (state !== 0 || base !== 0)) {
    throw new ProtocolError(
      `LinkReport.state and base are ${state} and ${base}, but must be 0: it is not differential.`,
    );
  }
  if (!chained) return;
  if (state !== round + 1)
    throw new ProtocolError(`LinkReport.state is ${state}, but must be ${round + 1} in round ${round}.`);
  if (base >= state) throw new ProtocolError(`LinkReport.base is ${base}, but must be below its state, ${state}.`);
}
