import type { RoundSnapshot } from '../../../shared/files/result/observer.js';
import type { PreparedScenario, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { ACQUISITION, type BodyOf, type NodeId, type ReportKind } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import {
  blockOf,
  type Matrix,
  multiply,
  rowBlock,
  rowsOfBlocks,
  stackBlocks,
  transpose,
  zeros,
} from '../../../shared/numeric/linalg/index.js';
import { noiseOf } from '../../../shared/numeric/random/index.js';
import type { Channel, ChannelSample } from '../../../shared/radio/channel/types.js';
import { effectiveChannels } from '../../../shared/radio/codebook/index.js';
import {
  crossCsiRs,
  dmrsOfArrivals,
  isDmrsOf,
  type ReceiverNoise,
  received,
  type Signals,
  signalsOf,
  stackedSignals,
  superpose,
  toBeamDomain,
} from '../../../shared/radio/pilots/index.js';
import { type StreamScores, scoreArrivals } from '../../../shared/radio/precoding/index.js';
import { dbmToWatts } from '../../../shared/units.js';
import { Arrivals } from './arrivals.js';
import type { RoundPlan } from './plan.js';

/** UEs get their signals in groups of about this many samples, so that a large network never holds them all. */
const GROUP_SAMPLES = 2 ** 20;

type Transmission = BodyOf<'transmission'> | undefined;

/** What the air brings to the UEs from `firstUe` on. */
export interface Group {
  firstUe: number;
  receptions: BodyOf<'reception'>[];
  last: boolean;
  /** With the last group of any round but acquisition: how the precoders on the air did, at all UEs. */
  scored?: { scores: StreamScores; snapshot: RoundSnapshot };
}

/** Whether a BS's DMRS is just that of its precoders. Its product with the channel then follows from the arrivals. */
function hasStandardDmrs(sent: Transmission): boolean {
  if (!sent?.dmrs || !sent.precoding) return !sent?.dmrs && !sent?.precoding;
  return isDmrsOf(sent.dmrs, sent.precoding.precoders, sent.precoding.streams);
}

/**
 * The air interface: the true channel, and what each antenna sends and receives. A node that misses a deadline goes on
 * sending what it sent last.
 */
export class Air {
  private readonly scenario: Scenario;
  private readonly subbands: number;
  readonly acquisitionSample: ChannelSample;
  private sample: ChannelSample;
  private round: number = ACQUISITION;
  private combiners: readonly Matrix[] = [];
  private readonly arrivals: Arrivals;
  private readonly transmissions: Transmission[];
  private readonly csiRs: (Matrix | undefined)[];
  private readonly srs: (Matrix | undefined)[];

  constructor(
    { scenario, channelFile }: PreparedScenario,
    private readonly channel: Channel,
    private readonly settings: RunSettings,
  ) {
    this.scenario = scenario;
    this.subbands = settings.subbands ?? 1;
    this.acquisitionSample = channelFile?.acquisitionSample?.(scenario.drop) ?? channel.at(0, 0);
    this.sample = this.acquisitionSample;
    this.arrivals = new Arrivals(settings);
    this.transmissions = new Array(settings.bsCount).fill(undefined);
    this.csiRs = new Array(settings.bsCount).fill(undefined);
    this.srs = new Array(settings.ueCount).fill(undefined);
  }

  /** Each BS's precoders. */
  get sent(): RoundSnapshot['sent'] {
    return this.transmissions.map((transmission) => transmission?.precoding);
  }

  take(sender: number, body: BodyOf<'transmission'> | BodyOf<'sounding'>): void {
    if (body.type === 'sounding') {
      this.srs[sender] = body.srs;
    } else {
      this.transmissions[sender] = body;
      if (body.csiRs) this.csiRs[sender] = body.csiRs;
    }
  }

  silence({ role, id }: NodeId): void {
    if (role === 'ue') this.srs[id] = undefined;
    if (role === 'bs') this.transmissions[id] = this.csiRs[id] = undefined;
  }

  moveTo(round: number, timeNs: number): void {
    this.round = round;
    this.sample = round === ACQUISITION ? this.acquisitionSample : this.channel.at(timeNs, round);
  }

  /** Y = Σ H·X + Z for each UE, group by group. Each BS's CSI-RS has a resource of its own, and all DMRS share one. */
  *downlink({ round, csiRs: sounds, report }: RoundPlan): Generator<Group, undefined> {
    const { settings, sample, sent, acquisitionSample: acquisitionChannel } = this;
    const { bsCount, ueCount, streams, csiRsLength, dmrsLength, noiseW } = settings;
    const transmissions = [...this.transmissions];
    const standard = transmissions.every(hasStandardDmrs);
    const pilots = sounds
      ? sample.map((_, bs) => ({ signals: this.csiRsOf(bs), noise: this.noise('csi-rs', bs, noiseW) }))
      : [];
    const dmrsNoise = this.noise('dmrs', 0, noiseW);
    const rows = this.subbands * settings.ueAntennas;
    const samples = rows * ((sounds ? bsCount * csiRsLength : 0) + dmrsLength + ueCount * streams);
    const size = Math.ceil(GROUP_SAMPLES / samples);
    const scores: StreamScores = { rates: [], sinrs: [], combiners: [] };
    this.combiners = scores.combiners;

    for (let firstUe = 0; firstUe < ueCount; firstUe += size) {
      const count = Math.min(size, ueCount - firstUe);
      const channel = count === ueCount ? sample : sample.map((ofBs) => rowBlock(ofBs, firstUe * rows, count * rows));
      let dmrs: Signals | undefined;
      if (round !== ACQUISITION) {
        const arrivals = this.arrivals.of(channel, sent);
        const ofGroup = scoreArrivals(arrivals(), settings, firstUe);
        scores.rates.push(...ofGroup.rates);
        scores.combiners.push(...ofGroup.combiners);
        for (const sinr of ofGroup.sinrs) scores.sinrs.push(sinr);
        dmrs = standard
          ? dmrsOfArrivals(arrivals, count, dmrsLength)
          : stackedSignals(this.dmrsAt(channel, transmissions), count);
      }
      const receptions: BodyOf<'reception'>[] = [];
      for (let ue = firstUe; ue < firstUe + count; ue++) {
        const csiRs = pilots.map(({ signals, noise }) => received(signals, ue, noise));
        receptions.push({
          type: 'reception',
          round,
          csiRs,
          dmrs: dmrs && received(dmrs, ue - firstUe, dmrsNoise, ue),
          report,
        });
      }
      const last = firstUe + count === ueCount;
      const snapshot = { round, channel: sample, acquisitionChannel, sent, combiners: scores.combiners };
      yield { firstUe, receptions, last, scored: last && round !== ACQUISITION ? { scores, snapshot } : undefined };
    }
  }

  /** Y = Hᵀ·X + Z at one BS. Each UE's pilots have a resource of their own. */
  uplink(bs: number, round: number): BodyOf<'soundingReception'> {
    const { subbands } = this;
    const { ueCount, bsAntennas, srsLength } = this.settings;
    const srs = this.srs.map((signal, ue) => {
      const link = blockOf(this.sample[bs], ue, ueCount);
      const samples = signal
        ? stackBlocks(subbands, (f) => multiply(transpose(blockOf(link, f, subbands)), signal))
        : zeros(subbands * bsAntennas, srsLength);
      return received(
        stackedSignals(samples, 1),
        0,
        this.noise('srs', bs * ueCount + ue, dbmToWatts(this.scenario.bs.noiseDbm)),
      );
    });
    return { type: 'soundingReception', round, srs };
  }

  /** What a UE's report of this round tries to describe. See `MessageRecord.truth`. */
  truth(ue: number, kind: ReportKind, streams = this.settings.streams): (bs: number) => Matrix {
    const { sample, subbands, settings } = this;
    const combiners = kind === 'ecsi' ? this.combiners[ue] : undefined;
    return (bs) => {
      const channel = toBeamDomain(blockOf(sample[bs], ue, settings.ueCount), settings.panel);
      if (!combiners) return channel;
      return effectiveChannels(channel, rowsOfBlocks(combiners, subbands, 0, streams), subbands);
    };
  }

  private csiRsOf(bs: number): Signals {
    const { ueCount, csiRsLength, csiRsPorts, bsPowerW, panel } = this.settings;
    const [channels, signal] = [this.sample[bs], this.csiRs[bs]];
    if (signal) return crossCsiRs(channels, ueCount, signal, bsPowerW, csiRsPorts ? 'ports' : 'beams', panel);
    const rows = channels.rows / ueCount;
    return signalsOf(rows, csiRsLength, () => zeros(rows, csiRsLength));
  }

  private dmrsAt(channel: ChannelSample, transmissions: readonly Transmission[]): Matrix {
    const { subbands } = this;
    const { ueAntennas, dmrsLength } = this.settings;
    // Each block of rows sees one subband's signals.
    const blocks = subbands === 1 ? 1 : channel[0].rows / ueAntennas;
    return stackBlocks(blocks, (block) => {
      const emissions = transmissions.flatMap((sent, bs) =>
        sent?.dmrs
          ? [{ channel: blockOf(channel[bs], block, blocks), signal: blockOf(sent.dmrs, block % subbands, subbands) }]
          : [],
      );
      return superpose(emissions, channel[0].rows / blocks, dmrsLength);
    });
  }

  private noise(purpose: string, node: number, varianceW: number): ReceiverNoise | undefined {
    if (this.settings.idealPilots) return undefined;
    const { seed, drop } = this.scenario;
    return { sequence: noiseOf(seed, drop, purpose, node, this.round), varianceW };
  }
}
