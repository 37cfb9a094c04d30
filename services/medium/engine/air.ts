import type { RoundSnapshot } from '../../../shared/files/result/observer.js';
import type { PreparedScenario, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { ACQUISITION, type BodyOf, type NodeId, type ReportKind } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { type Matrix, multiply, rowBlock, transpose, zeros } from '../../../shared/numeric/linalg/index.js';
import { randomStream } from '../../../shared/numeric/random/index.js';
import type { Channel, ChannelSample } from '../../../shared/radio/channel/types.js';
import { effectiveChannels } from '../../../shared/radio/codebook/index.js';
import { crossCsiRs, dmrsOfArrivals, isDmrsOf, superpose, toBeamDomain } from '../../../shared/radio/pilots/index.js';
import { arrivalsAtUes, scoreArrivals } from '../../../shared/radio/precoding/index.js';
import { dbmToWatts } from '../../../shared/units.js';
import type { RoundPlan } from './plan.js';

/**
 * The air interface: the true channel, and what each antenna sends and receives. A node that misses a deadline goes on
 * sending what it sent last.
 */
export class Air {
  private readonly scenario: Scenario;
  private readonly acquisitionSample: ChannelSample;
  private sample: ChannelSample;
  private round: number = ACQUISITION;
  private combiners: readonly Matrix[] = [];
  /** This round's streams at the UEs' antennas, once it has been scored. */
  private arrivals: Matrix | undefined;
  private readonly transmissions: (BodyOf<'transmission'> | undefined)[];
  private readonly csiRs: (Matrix | undefined)[];
  private readonly srs: (Matrix | undefined)[];

  constructor(
    { scenario, channelFile }: PreparedScenario,
    private readonly channel: Channel,
    private readonly settings: RunSettings,
  ) {
    this.scenario = scenario;
    this.acquisitionSample = channelFile?.acquisitionSample?.(scenario.drop) ?? channel.at(0, 0);
    this.sample = this.acquisitionSample;
    this.transmissions = new Array(settings.bsCount).fill(undefined);
    this.csiRs = new Array(settings.bsCount).fill(undefined);
    this.srs = new Array(settings.ueCount).fill(undefined);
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
    this.arrivals = undefined;
    this.sample = round === ACQUISITION ? this.acquisitionSample : this.channel.at(timeNs, round);
  }

  /** The rates of the precoders on the air. A UE that is not among `listening` gets nothing. */
  score(listening: readonly NodeId[]): { rates: number[][]; snapshot: RoundSnapshot } {
    const sent = this.transmissions.map((transmission) => transmission?.precoding);
    this.arrivals = arrivalsAtUes(this.sample, sent, this.settings);
    const { rates, combiners } = scoreArrivals(this.arrivals, this.settings);
    if (listening.length < rates.length) {
      const ids = new Set(listening.map(({ id }) => id));
      for (const [ue, streamRates] of rates.entries()) if (!ids.has(ue)) streamRates.fill(0);
    }
    this.combiners = combiners;
    const { round, sample: channel, acquisitionSample: acquisitionChannel } = this;
    return { rates, snapshot: { round, channel, acquisitionChannel, sent, combiners } };
  }

  /** Y = Σ H·X + Z for each UE. Each BS's CSI-RS has a resource of its own, and all DMRS share one. */
  downlink({ round, csiRs, report }: RoundPlan): BodyOf<'reception'>[] {
    const { ueCount, ueAntennas, noiseW } = this.settings;
    const sounded = csiRs ? this.csiRs.map((_, bs) => this.withNoise(this.csiRsAtUes(bs), noiseW, 'csi-rs', bs)) : [];
    const dmrs = round === ACQUISITION ? undefined : this.withNoise(this.dmrsAtUes(), noiseW, 'dmrs', 0);
    return Array.from({ length: ueCount }, (_, ue) => {
      const own = (all: Matrix): Matrix => rowBlock(all, ue * ueAntennas, ueAntennas);
      return { type: 'reception', round, csiRs: sounded.map(own), dmrs: dmrs && own(dmrs), report };
    });
  }

  /** Y = Hᵀ·X + Z at one BS. Each UE's pilots have a resource of their own. */
  uplink(bs: number, round: number): BodyOf<'soundingReception'> {
    const { ueCount, bsAntennas, srsLength } = this.settings;
    const srs = this.srs.map((signal, ue) => {
      const received = signal
        ? multiply(transpose(this.link(this.sample, bs, ue)), signal)
        : zeros(bsAntennas, srsLength);
      return this.withNoise(received, dbmToWatts(this.scenario.bs.noiseDbm), 'srs', bs * ueCount + ue);
    });
    return { type: 'soundingReception', round, srs };
  }

  /** What a UE's report of this round tries to describe. See `MessageRecord.truth`. */
  truth(ue: number, kind: ReportKind): (bs: number) => Matrix {
    const { sample } = this;
    const combiners = kind === 'ecsi' ? this.combiners[ue] : undefined;
    return (bs) => {
      const channel = toBeamDomain(this.link(sample, bs, ue));
      return combiners ? effectiveChannels(channel, combiners) : channel;
    };
  }

  private link(sample: ChannelSample, bs: number, ue: number): Matrix {
    return rowBlock(sample[bs], ue * this.settings.ueAntennas, this.settings.ueAntennas);
  }

  /** What all UEs' antennas receive, one below the other. */
  private csiRsAtUes(bs: number): Matrix {
    const { csiRsLength, csiRsPorts, bsPowerW } = this.settings;
    const signal = this.csiRs[bs];
    if (!signal) return zeros(this.sample[bs].rows, csiRsLength);
    return crossCsiRs(this.sample[bs], signal, bsPowerW, csiRsPorts ? 'ports' : 'beams');
  }

  /** Where each BS's DMRS is just that of its precoders, the products with the channel are already there. */
  private dmrsAtUes(): Matrix {
    const { ueCount, ueAntennas, dmrsLength } = this.settings;
    const standard = this.transmissions.every((sent) =>
      sent?.dmrs && sent.precoding
        ? isDmrsOf(sent.dmrs, sent.precoding.precoders, sent.precoding.streams)
        : !sent?.dmrs && !sent?.precoding,
    );
    if (standard && this.arrivals) return dmrsOfArrivals(this.arrivals, dmrsLength);
    const emissions = this.transmissions.flatMap((sent, bs) =>
      sent?.dmrs ? [{ channel: this.sample[bs], signal: sent.dmrs }] : [],
    );
    return superpose(emissions, ueCount * ueAntennas, dmrsLength);
  }

  private withNoise(received: Matrix, noiseW: number, purpose: string, node: number): Matrix {
    const { seed, drop } = this.scenario;
    if (!this.settings.idealPilots) randomStream(seed, drop, purpose, node, this.round).addNoise(received, noiseW);
    return received;
  }
}
