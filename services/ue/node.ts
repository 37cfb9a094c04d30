import { type Setup, setupOf } from '../../shared/network/coordination/setup.js';
import { linkFormat } from '../../shared/network/protocol/formats.js';
import type { Bodies, Body, BodyOf, Message, NodeId, ReportKind } from '../../shared/network/protocol/messages.js';
import type { NodeFactory, NodeLogic } from '../../shared/network/runtime/node.js';
import { schemeOf } from '../../shared/network/schemes/index.js';
import { type Matrix, principalRows } from '../../shared/numeric/linalg/index.js';
import { chooseStreams, squaredCosine } from '../../shared/radio/feedback/estimate.js';
import type { LinkEncoder } from '../../shared/radio/feedback/index.js';
import { estimateCombiners, srsSignal } from '../../shared/radio/pilots/index.js';
import { type Estimate, type Estimates, estimateLink, estimateLinks } from './estimates.js';

/** A user device. It knows only what its antennas receive. */
class UserDevice implements NodeLogic {
  readonly wakeAtNs = undefined;

  private readonly serving: NodeId;
  private links: Estimate[] = [];
  private leftOutEnergy = 0;
  /** How many streams it has chosen, where that is up to the UE. */
  private streams: number | undefined;
  private readonly encoders = new Map<number, LinkEncoder>();
  private lastCsi: BodyOf<'report'> | undefined;

  constructor(
    private readonly id: number,
    private readonly setup: Setup,
  ) {
    this.serving = { role: 'bs', id: setup.serving[id] };
  }

  step(_nowNs: number, messages: readonly Message[]): Message[] {
    const sent: Message[] = [];
    for (const { body } of messages) {
      const answer = this.answer(body);
      if (answer) sent.push(answer.type === 'report' ? { to: this.serving, body: answer } : { body: answer });
    }
    return sent;
  }

  private answer(body: Body): Body | undefined {
    switch (body.type) {
      case 'reception':
        return this.receive(body);
      case 'schedule':
        return body.srs ? this.sound(body.round) : undefined;
      case 'reportRequest':
        return this.lastCsi && this.lastCsi.round >= body.round ? this.lastCsi : undefined;
      case 'resync':
        this.encoders.get(body.bs)?.resync?.(body.held, body.rejected);
        return undefined;
      default:
        return undefined;
    }
  }

  private receive({ round, csiRs, dmrs, report }: Bodies['reception']): Body | undefined {
    const keepsLinks = schemeOf(this.setup).keepsLinks && report !== 'csi' && this.links.length > 0;
    if (csiRs.length > 0 && keepsLinks) {
      this.links = this.links.map(({ bs }) => estimateLink(csiRs, bs, this.setup));
    } else if (csiRs.length > 0) {
      const estimates = estimateLinks(csiRs, this.serving.id, report === 'csi', this.setup);
      this.links = estimates.links;
      this.leftOutEnergy = estimates.leftOutEnergy;
      if (report === 'csi') return this.reportCsi(round, estimates);
      for (const bs of this.encoders.keys()) if (!this.links.some((link) => link.bs === bs)) this.encoders.delete(bs);
    }
    return report && report !== 'csi' && dmrs && this.links.length > 0 ? this.report(round, report, dmrs) : undefined;
  }

  /** The serving link's place among the links. */
  private get own(): number {
    return this.links.findIndex(({ bs }) => bs === this.serving.id);
  }

  private sound(round: number): Body {
    const { ueAntennas, srsLength, uePowerW } = this.setup;
    this.encoders.clear();
    return { type: 'sounding', round, srs: srsSignal(ueAntennas, srsLength, uePowerW) };
  }

  private reportCsi(round: number, { whitened }: Estimates): Body {
    const { setup, own } = this;
    const channels = this.links.map(({ channel }) => whitened(channel));
    if (setup.chooseStreams) this.streams = chooseStreams(channels[own], setup.subbands, setup.streams);
    const { streams } = this;
    const { codebook, rows } = linkFormat(setup, { kind: 'csi', streams });
    const links = this.links.map(({ bs }, i) => ({
      bs,
      ...codebook.packChannel(channels[i], rows),
      state: 0,
      base: 0,
    }));
    const sgcs = squaredCosine(principalRows(channels[own], rows, setup.subbands), codebook.unpack(links[own], rows));
    this.encoders.clear();
    this.lastCsi = { type: 'report', ue: this.id, round, kind: 'csi', links, coveredBs: [], streams, sgcs };
    return this.lastCsi;
  }

  private report(round: number, kind: ReportKind, dmrs: Matrix): Body | undefined {
    const { id, setup, own, streams } = this;
    // A UE that has come back chooses its streams with its next CSI report.
    if (setup.chooseStreams && !streams) return undefined;
    const addedNoiseW = setup.idealPilots ? setup.noiseW : 0;
    const { rows, outside, ...more } = schemeOf(setup).report(
      {
        channels: this.links.map(({ channel }) => channel),
        leftOutEnergy: this.leftOutEnergy,
        combiners: () =>
          estimateCombiners(dmrs, id * setup.streams, streams ?? setup.streams, addedNoiseW, setup.subbands),
      },
      setup,
    );
    // A plug-in's payload is computed when it is first read, so it is not copied here.
    const links = this.links.map(({ bs }, i) =>
      Object.assign(this.encoderOf(bs, kind).encode(rows[i], round + 1), { bs }),
    );
    const reported = this.encoderOf(this.serving.id, kind).reconstruction?.();
    // A receiver that has missed this asks for the empty state.
    const once = links[own].base === 0 && { outside };
    const sgcs = reported && squaredCosine(rows[own], reported);
    return { type: 'report', ue: id, round, kind, links, coveredBs: [], streams, sgcs, ...more, ...once };
  }

  private encoderOf(bs: number, kind: ReportKind): LinkEncoder {
    const { setup, encoders, streams } = this;
    const encoder = encoders.get(bs) ?? setup.coding().encoder(linkFormat(setup, { kind, streams }));
    encoders.set(bs, encoder);
    return encoder;
  }
}

export const createUe: NodeFactory = (id, settings, plugins) => new UserDevice(id, setupOf(settings, plugins));
