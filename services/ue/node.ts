import type { Bodies, Body, BodyOf, Message, NodeId } from '../../shared/network/protocol/messages.js';
import { type RunSettings, reportFormat } from '../../shared/network/protocol/settings.js';
import type { NodeFactory, NodeLogic } from '../../shared/network/runtime/node.js';
import { type Matrix, normSquared } from '../../shared/numeric/linalg/index.js';
import { csiRows, effectiveChannels, encodeReport, encodeWeights } from '../../shared/radio/codebook/index.js';
import { feedbackScheme, type LinkEncoder } from '../../shared/radio/feedback/index.js';
import { estimateBeamChannel, estimateCombiners, srsSignal } from '../../shared/radio/pilots/index.js';

/** A link that the UE reports, with its channel Ĝ (N × M) as the last CSI-RS showed it. */
interface Estimate {
  bs: number;
  channel: Matrix;
}

/** A user device. It knows only what its antennas receive. */
class UserDevice implements NodeLogic {
  readonly wakeAtNs = undefined;

  private readonly serving: NodeId;
  private estimates: Estimate[] = [];
  private readonly encoders = new Map<number, LinkEncoder>();
  private lastCsi: BodyOf<'report'> | undefined;

  constructor(
    private readonly id: number,
    private readonly settings: RunSettings,
  ) {
    this.serving = { role: 'bs', id: settings.serving[id] };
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
    if (csiRs.length > 0) this.estimate(csiRs);
    if (this.estimates.length === 0) return undefined;
    if (report === 'csi') return this.reportCsi(round);
    return report === 'ecsi' && dmrs ? this.reportEcsi(round, dmrs) : undefined;
  }

  /** Keeps the serving BS and the strongest interferers, ascending by BS. The lower id wins a tie. */
  private estimate(csiRs: readonly Matrix[]): void {
    const { bsAntennas, bsPowerW, csiRsPorts, interferers } = this.settings;
    const estimate = (bs: number): Estimate => ({
      bs,
      channel: estimateBeamChannel(csiRs[bs], bsAntennas, bsPowerW, csiRsPorts ? 'ports' : 'beams'),
    });
    const others = interferers === 0 ? [] : [...csiRs.keys()].filter((bs) => bs !== this.serving.id).map(estimate);
    const strongest = others
      .map((link) => ({ link, energy: normSquared(link.channel) }))
      .sort((a, b) => b.energy - a.energy)
      .slice(0, interferers)
      .map(({ link }) => link);
    this.estimates = [estimate(this.serving.id), ...strongest].sort((a, b) => a.bs - b.bs);
    for (const bs of this.encoders.keys()) if (!this.estimates.some((link) => link.bs === bs)) this.encoders.delete(bs);
  }

  private sound(round: number): Body {
    const { ueAntennas, srsLength, uePowerW } = this.settings;
    this.encoders.clear();
    return { type: 'sounding', round, srs: srsSignal(ueAntennas, srsLength, uePowerW) };
  }

  private reportCsi(round: number): Body {
    const format = reportFormat(this.settings, 'csi');
    const links = this.estimates.map(({ bs, channel }) => ({
      bs,
      payload: encodeReport(csiRows(channel, format), format),
      state: 0,
      base: 0,
    }));
    this.encoders.clear();
    this.lastCsi = { type: 'report', ue: this.id, round, kind: 'csi', links, coveredBs: [] };
    return this.lastCsi;
  }

  private reportEcsi(round: number, dmrs: Matrix): Body {
    const { streams, idealPilots, noiseW, weighted } = this.settings;
    const { combiners, mse } = estimateCombiners(dmrs, this.id * streams, streams, idealPilots ? noiseW : 0);
    const links = this.estimates.map(({ bs, channel }) => {
      const { payload, state, base } = this.encoderOf(bs).encode(effectiveChannels(channel, combiners), round + 1);
      return { bs, payload, state, base };
    });
    const weights = weighted ? encodeWeights(mse) : undefined;
    return { type: 'report', ue: this.id, round, kind: 'ecsi', links, weights, coveredBs: [] };
  }

  private encoderOf(bs: number): LinkEncoder {
    const { settings, encoders } = this;
    const encoder = encoders.get(bs) ?? feedbackScheme(settings.feedbackScheme).encoder(reportFormat(settings, 'ecsi'));
    encoders.set(bs, encoder);
    return encoder;
  }
}

export const createUe: NodeFactory = (id, settings) => new UserDevice(id, settings);
