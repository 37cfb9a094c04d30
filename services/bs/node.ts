import { Membership } from '../../shared/network/coordination/membership.js';
import { type Setup, setupOf } from '../../shared/network/coordination/setup.js';
import { standardCsiRs } from '../../shared/network/protocol/implied-pilots.js';
import {
  ACQUISITION,
  type Bodies,
  type Body,
  type Message,
  type NodeId,
  type Precoding,
  type Report,
} from '../../shared/network/protocol/messages.js';
import type { NodeFactory, NodeLogic } from '../../shared/network/runtime/node.js';
import { dmrsSignal, toAntennaDomain } from '../../shared/radio/pilots/index.js';
import { Centralized } from './centralized.js';
import { CsiCollection } from './csi-collection.js';
import { Distributed } from './distributed.js';
import { type Coordination, earliest, type Station } from './station.js';

type Streams = Pick<Bodies['transmission'], 'precoding' | 'dmrs'>;

/** A base station. It knows only packed reports, uplink pilots and backhaul messages. */
class BaseStation implements NodeLogic, Station {
  readonly members: Membership;
  nowNs = 0;
  backhaulRetryNs: number;

  private readonly csi: CsiCollection;
  private readonly coordination: Coordination;
  private outbox: Message[] = [];
  private saidReady = false;
  /** The last precoders in the beam domain, and what the antennas made of them. */
  private last: { source?: Precoding; streams: Streams } = { streams: {} };

  constructor(
    readonly id: number,
    readonly setup: Setup,
  ) {
    this.members = new Membership(setup);
    // The first schedule gives the real figure.
    this.backhaulRetryNs = setup.uplinkRetryNs;
    this.csi = new CsiCollection(this);
    this.coordination = setup.centralized ? new Centralized(this, this.csi) : new Distributed(this, this.csi);
  }

  get wakeAtNs(): number | undefined {
    return earliest(this.csi.wakeAtNs, this.coordination.wakeAtNs);
  }

  send(to: NodeId | undefined, body: Body): void {
    this.outbox.push({ to, body });
  }

  step(nowNs: number, messages: readonly Message[]): Message[] {
    this.nowNs = nowNs;
    this.outbox = [];
    const ecsi: Report[] = [];
    for (const { from, body } of messages) {
      if (body.type === 'report' && body.kind !== 'csi') ecsi.push(passedOn(body));
      else this.receive(from, body);
    }
    if (ecsi.length > 0) this.coordination.takeEcsi(ecsi);
    this.csi.advance();
    this.coordination.advance();
    if (this.coordination.ready && !this.saidReady) {
      this.saidReady = true;
      this.send(undefined, { type: 'ready' });
    }
    return this.outbox;
  }

  private receive(from: NodeId | undefined, body: Body): void {
    switch (body.type) {
      case 'schedule':
        this.backhaulRetryNs = body.backhaulRetryNs;
        if (body.srs || body.report === 'csi') this.csi.expect(body.round);
        this.csi.remind();
        this.transmit(body);
        break;
      case 'report':
        this.csi.add(passedOn(body));
        break;
      case 'soundingReception':
        this.csi.measure(body);
        break;
      case 'resync':
        if (this.setup.serving[body.ue] === this.id) this.send({ role: 'ue', id: body.ue }, body);
        break;
      case 'presence':
        this.members.update(body);
        this.coordination.membersChanged();
        break;
      default:
        if (from) this.coordination.receive(from, body);
    }
  }

  private transmit({ round, csiRs }: Bodies['schedule']): void {
    const source = round === ACQUISITION ? undefined : this.coordination.precoding(round);
    if (source !== this.last.source) this.last = { source, streams: this.streamsOf(source) };
    const { precoding, dmrs } = this.last.streams;
    const signal = csiRs ? standardCsiRs(this.setup) : undefined;
    this.send(undefined, { type: 'transmission', round, csiRs: signal, dmrs, precoding });
  }

  private streamsOf(source: Precoding | undefined): Streams {
    if (!source || source.streams.length === 0) return {};
    const { panel, dmrsLength, subbands } = this.setup;
    const precoders = toAntennaDomain(source.precoders, panel);
    return {
      precoding: { ...source, precoders },
      dmrs: dmrsSignal(precoders, source.streams, dmrsLength, subbands),
    };
  }
}

/** A report as it goes over the backhaul. */
function passedOn({ ue, round, kind, links, weights, coveredBs, streams, combiners, outside }: Report): Report {
  return { ue, round, kind, links, weights, coveredBs, streams, combiners, outside };
}

export const createBs: NodeFactory = (id, settings, plugins) => new BaseStation(id, setupOf(settings, plugins));
