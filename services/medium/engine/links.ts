import type { LinkName, RunEvent } from '../../../shared/files/result/types.js';
import type {
  BackhaulChange,
  BackhaulEnd,
  LinkQuality,
  Outage,
  Scenario,
} from '../../../shared/files/scenario/schema/types.js';
import type { Message, NodeId } from '../../../shared/network/protocol/messages.js';
import { type RandomStream, randomStream } from '../../../shared/numeric/random/index.js';
import { msToNs } from '../../../shared/units.js';

export interface Passage {
  arrivalNs: number;
  lost: boolean;
}

type Condition = LinkQuality & { cut: boolean };

/** One direction of a link. */
interface Lane {
  purpose: 'uplink' | 'backhaul';
  id: number;
  /** Of a backhaul link, the same in both directions. */
  pair?: string;
  quality: Condition;
  outages: readonly Outage[];
  busyUntilNs: number;
  lastArrivalNs: number;
  random?: { round: number; stream: RandomStream };
}

const IDEAL: Condition = { latencyMs: 0, jitterMs: 0, loss: 0, rateMbps: 'unlimited', cut: false };

const CONDITIONS = ['latencyMs', 'jitterMs', 'loss', 'rateMbps', 'cut'] as const;

function givenIn(change: Partial<Condition> = {}): Partial<Condition> {
  return Object.fromEntries(CONDITIONS.flatMap((key) => (change[key] === undefined ? [] : [[key, change[key]]])));
}

function withChange(quality: Condition, change?: Partial<Condition>): Condition {
  return { ...quality, ...givenIn(change) };
}

function pairOf(ends: readonly BackhaulEnd[]): string {
  return ends.toSorted().join();
}

function describeChange(change: BackhaulChange): string {
  const link = change.between?.map((end) => (typeof end === 'number' ? `bs${end}` : end)).join(' to ');
  const values = Object.entries(givenIn(change)).map(([key, value]) => `${key} = ${value}`);
  return `${link ? `${link}: ` : ''}${values.join(', ')}`;
}

function endOf({ role, id }: NodeId): BackhaulEnd {
  return role === 'central-unit' ? role : id;
}

/** Delays and loses the messages of the backhaul and the UEs' reports. All else arrives at once. */
export class Links {
  /** As it is now. */
  uplink: Condition;
  private base: Condition;
  private worst: LinkQuality;
  /** What has been set for single links, by pair. */
  private readonly overrides = new Map<string | undefined, Partial<Condition>>();
  private readonly backhaul = new Map<number, Lane>();
  private readonly uplinks: Lane[] = [];

  constructor(private readonly scenario: Scenario) {
    this.base = withChange(IDEAL, scenario.backhaul);
    this.uplink = withChange(IDEAL, scenario.uplink);
    for (const link of scenario.backhaul.links ?? []) this.overrides.set(pairOf(link.between), givenIn(link));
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
  applyChanges(round: number): Pick<RunEvent, 'type' | 'detail'>[] {
    const due = (changes: readonly BackhaulChange[] = []): BackhaulChange[] =>
      changes.filter((change) => change.round === round);
    const [backhaul, uplink] = [due(this.scenario.backhaul.changes), due(this.scenario.uplink.changes)];
    if (backhaul.length + uplink.length === 0) return [];
    for (const change of backhaul) {
      const pair = change.between && pairOf(change.between);
      if (pair) this.overrides.set(pair, { ...this.overrides.get(pair), ...givenIn(change) });
      else this.base = withChange(this.base, change);
    }
    this.worst = this.findWorst();
    for (const lane of this.backhaul.values()) lane.quality = withChange(this.base, this.overrides.get(lane.pair));
    this.uplink = uplink.reduce(withChange, this.uplink);
    for (const lane of Object.values(this.uplinks)) lane.quality = this.uplink;
    return [
      ...backhaul.map((change) => ({ type: 'backhaul-changed' as const, detail: describeChange(change) })),
      ...uplink.map((change) => ({ type: 'uplink-changed' as const, detail: describeChange(change) })),
    ];
  }

  /** A link is first in, first out. Its delay is wire bytes over its rate, plus latency, plus jitter. */
  send(message: Message, link: LinkName | 'control', sentNs: number, round: number, wireBytes: number): Passage {
    const lane = this.laneOf(message, link);
    if (!lane) return { arrivalNs: sentNs, lost: false };
    const { latencyMs, jitterMs, loss, rateMbps, cut } = lane.quality;
    let lost = cut || lane.outages.some(({ fromMs, toMs }) => sentNs >= msToNs(fromMs) && sentNs < msToNs(toMs));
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
      quality: this.uplink,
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
      const pair = pairOf([from, to]);
      const outages = backhaul.outages?.filter(applies) ?? [];
      const quality = withChange(this.base, this.overrides.get(pair));
      lane = { purpose: 'backhaul', id, pair, quality, outages, busyUntilNs: 0, lastArrivalNs: 0 };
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
    const all = [this.base, ...[...this.overrides.values()].map((link) => withChange(this.base, link))];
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
