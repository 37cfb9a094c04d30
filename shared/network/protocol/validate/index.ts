// What a node may send, and to whom. The medium checks each message from a socket here before anything acts on it.
import { ProtocolError } from '../../../errors.js';
import { linkFormat } from '../formats.js';
import {
  type Body,
  type BodyOf,
  type BodyType,
  type Message,
  type NodeId,
  nodeName,
  type Role,
  type Timestamps,
} from '../messages.js';
import type { RunSettings } from '../settings.js';
import {
  checkAscending,
  checkIndex,
  checkMatrix,
  checkPower,
  checkPrecoding,
  checkRound,
  checkShare,
  checkTime,
  type RunState,
} from './fields.js';
import { checkPassedOnReports, checkUplinkReport } from './reports.js';

type Recipient = Role | 'medium';

/** For each role, the bodies that it may send during a run and who may get them. */
const ROUTES: Record<Role, Partial<Record<BodyType, readonly Recipient[]>>> = {
  ue: { report: ['bs'], sounding: ['medium'], stepDone: ['medium'] },
  bs: {
    transmission: ['medium'],
    ready: ['medium'],
    prediction: ['medium'],
    stepDone: ['medium'],
    reportRequest: ['ue'],
    resync: ['ue', 'bs'],
    forward: ['bs', 'central-unit'],
    iteration: ['bs'],
    iterationQuery: ['bs'],
    iterationPending: ['bs'],
  },
  'central-unit': { precoderUpdate: ['bs'], resync: ['bs'], prediction: ['medium'], stepDone: ['medium'] },
};

const WORDS: Record<Recipient, string> = {
  ue: 'a UE',
  bs: 'a BS',
  'central-unit': 'the central unit',
  medium: 'the medium',
};

/**
 * Throws a ProtocolError, whose text is meant for the peer, if the node `from` may not send this message.
 * With `round`, the round under way, anything dated later is refused too.
 */
export function validateMessage(
  from: NodeId,
  message: Message,
  settings: RunSettings,
  round: number = Number.POSITIVE_INFINITY,
): void {
  checkRoute(from, message, settings);
  const { to, body } = message;
  const run: RunState = { settings, round };
  if (to) checkToNode(from, to, body, run);
  else checkToMedium(from, body, run);
}

function checkRoute(from: NodeId, { from: claimed, to, body }: Message, settings: RunSettings): void {
  if (claimed && (claimed.role !== from.role || claimed.id !== from.id)) {
    const name = claimed.role === 'central-unit' ? `central unit ${claimed.id}` : nodeName(claimed);
    throw new ProtocolError(`The message says that it is from ${name}, but this is the socket of ${nodeName(from)}.`);
  }
  const recipients = ROUTES[from.role][body.type];
  if (!recipients) {
    const allowed = Object.keys(ROUTES[from.role]).map(protoName).join(', ');
    throw new ProtocolError(`${protoName(body.type)} is not for ${WORDS[from.role]} to send. It sends ${allowed}.`);
  }
  if (!recipients.includes(to?.role ?? 'medium')) {
    const allowed = recipients.map((role) => WORDS[role]).join(' or ');
    throw new ProtocolError(
      `${protoName(body.type)} from ${nodeName(from)} goes to ${allowed}, not to ${nodeName(to)}.`,
    );
  }
  if (!to) return;
  if (to.role === 'central-unit' && !settings.centralized) {
    throw new ProtocolError('This run is distributed, and has no central unit to send to.');
  }
  checkIndex('Envelope.to.id', to.id, to.role === 'bs' ? settings.bsCount : to.role === 'ue' ? settings.ueCount : 1);
  if (to.role === from.role && to.id === from.id) throw new ProtocolError(`${nodeName(from)} cannot send to itself.`);
  const [ue, bs] = from.role === 'ue' ? [from, to] : [to, from];
  if (ue.role === 'ue') checkServes(bs.id, ue.id, settings);
}

function protoName(type: string): string {
  return type[0].toUpperCase() + type.slice(1);
}

function checkServes(bs: number, ue: number, { serving }: RunSettings): void {
  if (serving[ue] !== bs) throw new ProtocolError(`ue${ue} is served by bs${serving[ue]}, not by bs${bs}.`);
}

function checkToMedium(from: NodeId, body: Body, run: RunState): void {
  const { settings } = run;
  if (body.type === 'transmission') {
    checkRound('Transmission.round', body.round, run);
    if (body.csiRs) {
      checkPower(
        'Transmission.csi_rs',
        body.csiRs,
        [settings.bsAntennas, settings.csiRsLength],
        settings.bsPowerW,
        settings.csiRsLength,
      );
    }
    if (body.dmrs) {
      checkPower(
        'Transmission.dmrs',
        body.dmrs,
        [settings.bsAntennas, settings.dmrsLength],
        settings.bsPowerW,
        settings.dmrsLength,
        settings.subbands,
      );
    }
    if (body.precoding) checkPrecoding(body.precoding, from.id, run);
    if ((body.impliedCsiRs && body.csiRs) || (body.impliedDmrs && body.dmrs)) {
      throw new ProtocolError('A Transmission cannot both hold a pilot and imply it.');
    }
    if (body.impliedDmrs && !body.precoding?.streams.length) {
      throw new ProtocolError('Transmission.implied_dmrs needs a precoding with streams.');
    }
  } else if (body.type === 'sounding') {
    if (!settings.srs) throw new ProtocolError('This run has no uplink pilots, so a UE sends no Sounding.');
    checkRound('Sounding.round', body.round, run);
    checkPower(
      'Sounding.srs',
      body.srs,
      [settings.ueAntennas, settings.srsLength],
      settings.uePowerW,
      settings.srsLength,
    );
  } else if (body.type === 'stepDone') {
    checkTime('StepDone.wake_at_ns', body.wakeAtNs);
  } else if (body.type === 'prediction') {
    checkPrediction(body, from, settings);
  }
}

function checkPrediction({ bs, ues, channels }: BodyOf<'prediction'>, from: NodeId, settings: RunSettings): void {
  const { bsCount, ueCount, subbands = 1, ueAntennas, bsAntennas, tracking } = settings;
  if (!tracking) throw new ProtocolError('Only a tracked-* scheme has a Prediction.');
  checkIndex('Prediction.bs', bs, bsCount);
  if (from.role === 'bs' && from.id !== bs) throw new ProtocolError(`bs${from.id} cannot predict for bs${bs}.`);
  checkAscending('Prediction.ues', ues, ueCount);
  if (channels.length !== ues.length) {
    throw new ProtocolError(`The Prediction has ${channels.length} channels for ${ues.length} UEs.`);
  }
  for (const channel of channels) checkMatrix('Prediction.channels', channel, [subbands * ueAntennas, bsAntennas]);
}

function checkTimestamps({ sentNs, round, roundStartNs, updateDelayNs }: Timestamps, run: RunState): void {
  checkRound('Timestamps.round', round, run);
  checkTime('Timestamps.sent_ns', sentNs);
  checkTime('Timestamps.round_start_ns', roundStartNs);
  checkTime('Timestamps.update_delay_ns', updateDelayNs);
}

function checkToNode(from: NodeId, to: NodeId, body: Body, run: RunState): void {
  const { settings } = run;
  const betweenBss = from.role === 'bs' && to.role === 'bs';
  if (betweenBss && settings.centralized) {
    throw new ProtocolError('This run is centralized, so BSs do not send to each other.');
  }
  switch (body.type) {
    case 'report':
      checkUplinkReport(body, from.id, run);
      break;
    case 'reportRequest':
      checkRound('ReportRequest.round', body.round, run);
      break;
    case 'resync':
      checkResync(body, from, to, run);
      break;
    case 'forward':
      checkPassedOnReports(body.reports, from.id, to, run);
      if (body.timestamps) checkTimestamps(body.timestamps, run);
      if (body.csiSet > 0 && body.reports.some(({ kind }) => kind !== 'csi')) {
        throw new ProtocolError('A Forward with a csi_set holds CSI reports only.');
      }
      break;
    case 'precoderUpdate':
      checkPrecoding(body.precoding, to.id, run);
      checkTime('PrecoderUpdate.sent_ns', body.sentNs);
      break;
    case 'iteration':
      checkIndex('IterationId.step', body.id.step, settings.csiIterations);
      checkIteration(body, from, to, run);
      break;
    case 'iterationQuery':
    case 'iterationPending':
      checkIndex('IterationId.step', body.id.step, settings.csiIterations);
  }
}

function checkResync({ ue, bs, rejected }: BodyOf<'resync'>, from: NodeId, to: NodeId, run: RunState): void {
  const { settings } = run;
  checkIndex('Resync.ue', ue, settings.ueCount);
  checkIndex('Resync.bs', bs, settings.bsCount);
  if (rejected - 1 > run.round) {
    throw new ProtocolError(`Resync.rejected is ${rejected}, but no state is above ${run.round + 1} yet.`);
  }
  if (to.role === 'ue' && to.id !== ue) throw new ProtocolError(`A Resync for ue${ue} cannot go to ue${to.id}.`);
  if (to.role !== 'bs') return;
  checkServes(to.id, ue, settings);
  if (from.role === 'bs' && from.id !== bs) {
    throw new ProtocolError(`bs${from.id} cannot ask to resynchronize the link from bs${bs}.`);
  }
}

function checkIteration({ reports, shares }: BodyOf<'iteration'>, from: NodeId, to: NodeId, run: RunState): void {
  const { settings } = run;
  checkPassedOnReports(reports, from.id, to, run);
  if (reports.some(({ kind }) => kind !== 'csi')) throw new ProtocolError('An Iteration holds CSI reports only.');
  const rank = linkFormat(settings, { kind: 'csi' }).rows;
  const seen = new Set<number>();
  for (const share of shares) {
    const { ue } = share;
    checkIndex('Share.ue', ue, settings.ueCount);
    if (seen.has(ue)) throw new ProtocolError(`The Iteration has two shares for ue${ue}.`);
    seen.add(ue);
    if (share.signal) checkServes(from.id, ue, settings);
    const chosen = settings.chooseStreams ? Math.min(Math.max(share.covariance.cols, 1), settings.streams) : undefined;
    checkShare(share, chosen ?? settings.streams, chosen ?? rank, settings.subbands);
  }
}
