// What the medium derives from a scenario for the nodes: their settings, and what happens in each round.

import {
  assumedDopplerHz,
  bsPanelOf,
  interferersOf,
  schemeParts,
  subbandsOf,
} from '../../../shared/files/scenario/schema/derived.js';
import type { LinkQuality, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { ACQUISITION, type Bodies } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { deriveKey } from '../../../shared/numeric/random/index.js';
import { dbmToWatts, msToNs } from '../../../shared/units.js';

export type RoundPlan = Omit<Bodies['schedule'], 'backhaulRetryNs'>;

/** Under the wall clock an answer also takes real time, which a node allows for before it asks again. */
const WALL_ALLOWANCE_MS = 100;

/** How long a report may take, and a round more. */
function uplinkPatienceMs({ timing, uplink }: Scenario): number {
  return uplink.latencyMs + timing.roundMs + (timing.clock === 'wall' ? WALL_ALLOWANCE_MS / timing.slowdown : 0);
}

/** The settings that version 0.1.0 lacks, where the run needs them. */
function additions(scenario: Scenario): Partial<RunSettings> {
  const { ue, feedback, precoding, options, tracking, timing } = scenario;
  const tracks = schemeParts(scenario.scheme).family === 'tracked';
  const [subbands, panel] = [subbandsOf(scenario), bsPanelOf(scenario)];
  const { codebook = 'paper', nr } = feedback;
  const { design = 'mmse' } = precoding;
  return {
    ...(subbands > 1 && { subbands }),
    ...(panel.columns < scenario.bs.antennas && { panel }),
    ...(ue.chooseStreams && { chooseStreams: true }),
    ...(feedback.whiten && { whiten: true }),
    ...(codebook !== 'paper' && { codebook, nr }),
    ...(design !== 'mmse' && { design }),
    ...(precoding.fullPower && { fullPower: true }),
    ...(options && { optionsJson: JSON.stringify(options) }),
    ...(tracks && {
      tracking: {
        cycles: (assumedDopplerHz(scenario) * timing.roundMs) / 1000,
        fair: tracking?.objective !== 'sum-rate',
        ...(tracking?.steps && { steps: tracking.steps }),
      },
    }),
  };
}

export function runSettings(scenario: Scenario, serving: readonly number[]): RunSettings {
  const { scheme, bs, ue, pilots, feedback, precoding } = scenario;
  const { family, reach } = schemeParts(scheme);
  return {
    bsCount: bs.count,
    ueCount: ue.count,
    bsAntennas: bs.antennas,
    ueAntennas: ue.antennas,
    streams: ue.streams,
    serving,
    bsPowerW: dbmToWatts(bs.powerDbm),
    uePowerW: dbmToWatts(ue.powerDbm),
    noiseW: dbmToWatts(ue.noiseDbm),
    csiRsLength: pilots.csiRsLength,
    dmrsLength: pilots.dmrsLength,
    srsLength: pilots.srsLength,
    idealPilots: pilots.ideal,
    csiRsPorts: pilots.csiRs === 'ports',
    srs: precoding.acquisition === 'srs',
    beams: feedback.beams,
    rank: feedback.rank,
    amplitudeBits: feedback.amplitudeBits,
    phaseBits: feedback.phaseBits,
    normBits: feedback.normBits,
    lossless: feedback.lossless,
    weighted: precoding.weighted,
    interferers: interferersOf(scenario),
    feedbackScheme: feedback.coding ?? (feedback.differential ? 'differential' : 'plain'),
    ecsi: family !== 'csi',
    joint: reach === 'jt',
    centralized: scenario.architecture === 'centralized',
    csiIterations: precoding.csiIterations,
    identityStart: precoding.start === 'identity',
    startKey: deriveKey(scenario.seed, scenario.drop, 'start'),
    roundNs: msToNs(scenario.timing.roundMs),
    uplinkRetryNs: msToNs(uplinkPatienceMs(scenario)),
    ...additions(scenario),
  };
}

/** `reacquire` asks for conventional CSI and Algorithm 1 out of turn. The last round has no report, and so no CSI-RS. */
export function roundPlan(scenario: Scenario, round: number, reacquire: boolean): RoundPlan {
  if (round === scenario.rounds) return { round, csiRs: false, srs: false };
  const { family } = schemeParts(scenario.scheme);
  const ecsi = family !== 'csi';
  const sounds = scenario.precoding.acquisition === 'srs';
  const { csiRsPeriod } = scenario.pilots;
  const reacquirePeriod = family === 'ecsi' ? scenario.feedback.reacquirePeriod : undefined;
  // Acquisition stands in for round 0, unless every round is to have its own CSI-RS.
  const refresh = csiRsPeriod !== 'once' && round % csiRsPeriod === 0 && (round > 0 || csiRsPeriod === 1);
  // CSI is reported a round ahead, so that Algorithm 1's precoders fall on the multiples of the period.
  const due = ecsi ? reacquirePeriod !== undefined && (round + 1) % reacquirePeriod === 0 : refresh;
  if (round !== ACQUISITION && !reacquire && !due) {
    return ecsi ? { round, csiRs: refresh, srs: false, report: family } : { round, csiRs: false, srs: false };
  }
  return sounds ? { round, csiRs: ecsi, srs: true } : { round, csiRs: true, srs: false, report: 'csi' };
}

/** Longer than any answer takes over an idle link of this quality, so that only a loss makes a node ask again. */
export function backhaulRetryNs(scenario: Scenario, { latencyMs, jitterMs, rateMbps }: LinkQuality): number {
  const { bs, ue, feedback, precoding } = scenario;
  const unquantized = feedback.lossless || precoding.acquisition === 'srs';
  const reports = unquantized ? bs.count * ue.antennas * bs.antennas : bs.count * feedback.rank * feedback.beams;
  const perUe = subbandsOf(scenario) * Math.max(reports, ue.streams * bs.antennas, 2 * ue.antennas ** 2);
  const largestBits = 128 * ue.count * perUe + 1024;
  const sendingMs = rateMbps === 'unlimited' ? 0 : largestBits / (1000 * rateMbps);
  return msToNs(2 * (latencyMs + jitterMs + sendingMs) + uplinkPatienceMs(scenario));
}
