import type { LinkName } from '../../../shared/files/result/types.js';
import type { BackhaulEnd, LinkQuality, Outage, Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Message, NodeId } from '../../../shared/network/protocol/messages.js';
import { type RandomStream, randomStream } from '../../../shared/numeric/random/index.js';
import { msToNs } from '../../../shared/units.js';

export interface Passage {
  arrivalNs: number;
  lost: boolean;
}

/** One direction of a link. */
interface Lane {
  purpose: 'uplink' | 'backhaul';
  id: number;
  override?: Partial<LinkQuality>;
  quality: LinkQuality;
  outages: readonly Outage[];
  busyUntilNs: number;
  lastArrivalNs: number;
  random?: { round: number; stream: RandomStream };
}

const QUALITIES = ['latencyMs', 'jitterMs', 'loss', 'rateMbps'] as const;

function withChange(quality: LinkQuality, change: Partial<LinkQuality> = {}): LinkQuality {
  return {
    latencyMs: change.latencyMs ?? quality.latencyMs,
    jitterMs: change.jitterMs ?? quality.jitterMs,
    loss: change.loss ?? quality.loss,
    rateMbps: change.rateMbps ?? quality.rateMbps,
  };
}

function endOf({ role, id }: NodeId): BackhaulEnd {
  return role === 'central-unit' ? role : id;
}

/** Delays and loses the messages of the backhaul and the UEs' reports. All else arrives at once. */
export class Links {
  private base: LinkQuality;
  private worst: LinkQuality;
  private readonly backhaul = new Map<number, Lane>();
  private readonly uplinks: Lane[] = [];

  constructor(private readonly scenario: Scenario) {
    this.base = withChange(scenario.backhaul);
    this.worst = this.findWorst();
  }

  /** Whether any delay depends on a message's size. */
  get rateLimited(): boolean {
    return this.worst.rateMbps !== 'unlimited';
  }

  /** The worst of each quality over all backhaul links. */
  worstQuality(): LinkQuality {
    return this.worst;
  }

  /** Applies the scenario's changes for this round, and describes each. */
  applyChanges(round: number): string[] {
    const changes = this.scenario.backhaul.changes?.filter((change) => change.round === round) ?? [];
    if (changes.length === 0) return [];
    this.base = changes.reduce(withChange, this.base);
    this.worst = this.findWorst();
    for (const lane of this.backhaul.values()) lane.quality = withChange(this.base, lane.override);
    return changes.map((change) =>
      QUALITIES.filter((key) => change[key] !== undefined)
        .map((key) => `${key} = ${change[key]}`)
        .join(', '),
    );
  }

  /** A link is first in, first out. Its delay is wire bytes over its rate, plus latency, plus jitter. */
  send(message: Message, link: LinkName | 'control', sentNs: number, round: number, wireBytes: number): Passage {
    const lane = this.laneOf(message, link);
    if (!lane) return { arrivalNs: sentNs, lost: false };
    const { latencyMs, jitterMs, loss, rateMbps } = lane.quality;
    let lost = lane.outages.some(({ fromMs, toMs }) => sentNs >= msToNs(fromMs) && sentNs < msToNs(toMs));
    let delayNs = msToNs(latencyMs);
    if (loss > 0 || jitterMs > 0) {
      // Both are always drawn, so that changing the jitter does not change which messages are lost.
      const random = this.randomOf(lane, round);
      if (random.uniform() < loss) lost = true;
      delayNs += msToNs(jitterMs * random.uniform());
    }
    const sendingNs = rateMbps === 'unlimited' ? 0 : Math.round((8000 * wireBytes) / rateMbps);
    lane.busyUntilNs = Math.max(lane.busyUntilNs, sentNs) + sendingNs;
    const arrivalNs = Math.max(lane.busyUntilNs + delayNs, lane.lastArrivalNs);
    if (!lost) lane.lastArrivalNs = arrivalNs;
    return { arrivalNs, lost };
  }

  private laneOf({ from, to, body }: Message, link: LinkName | 'control'): Lane | undefined {
    if (!from || !to) return undefined;
    if (link === 'backhaul') return this.backhaulLane(endOf(from), endOf(to));
    if (body.type !== 'report') return undefined;
    this.uplinks[from.id] ??= {
      purpose: 'uplink',
      id: from.id,
      quality: { ...this.scenario.uplink, jitterMs: 0, rateMbps: 'unlimited' },
      outages: [],
      busyUntilNs: 0,
      lastArrivalNs: 0,
    };
    return this.uplinks[from.id];
  }

  private backhaulLane(from: BackhaulEnd, to: BackhaulEnd): Lane {
    const { bs, backhaul } = this.scenario;
    const id = (from === 'central-unit' ? bs.count : from) * (bs.count + 1) + (to === 'central-unit' ? bs.count : to);
    let lane = this.backhaul.get(id);
    if (!lane) {
      const applies = ({ between }: Pick<Outage, 'between'>): boolean =>
        !between || (between.includes(from) && between.includes(to));
      const override = backhaul.links?.find(applies);
      const outages = backhaul.outages?.filter(applies) ?? [];
      const quality = withChange(this.base, override);
      lane = { purpose: 'backhaul', id, override, quality, outages, busyUntilNs: 0, lastArrivalNs: 0 };
      this.backhaul.set(id, lane);
    }
    return lane;
  }

  private randomOf(lane: Lane, round: number): RandomStream {
    if (lane.random?.round !== round) {
      lane.random = {
        round,
        stream: randomStream(this.scenario.seed, this.scenario.drop, lane.purpose, lane.id, round),
      };
    }
    return lane.random.stream;
  }

  private findWorst(): LinkQuality {
    const all = [this.base, ...(this.scenario.backhaul.links ?? []).map((link) => withChange(this.base, link))];
    const highest = (key: 'latencyMs' | 'jitterMs' | 'loss'): number => Math.max(...all.map((quality) => quality[key]));
    const rates = all.flatMap(({ rateMbps }) => (rateMbps === 'unlimited' ? [] : [rateMbps]));
    return {
      latencyMs: highest('latencyMs'),
      jitterMs: highest('jitterMs'),
      loss: highest('loss'),
      rateMbps: rates.length > 0 ? Math.min(...rates) : 'unlimited',
    };
  }
}
