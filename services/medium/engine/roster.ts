import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { type BodyOf, CENTRAL_UNIT, type NodeId, type Role } from '../../../shared/network/protocol/messages.js';

/** What the medium waits for: a BS's first precoders, a round's pilots, or a UE's report. */
type Awaited = 'ready' | 'signal' | 'report';

/** Why a node is not there: its process is gone, or the scenario has taken it off the air. Both can hold at once. */
export type Absence = 'lost' | 'off-air';

/** The nodes of a run: which are there, and which still owe an answer. */
export class Roster {
  readonly nodes: readonly NodeId[];

  private readonly firstIndex: Record<Role, number>;
  private readonly absent = new Map<number, Set<Absence>>();
  private readonly awaited: Record<Awaited, Set<number>> = { ready: new Set(), signal: new Set(), report: new Set() };
  private generation = 0;

  constructor({ bs, ue, architecture }: Scenario) {
    const all = (role: Role, length: number): NodeId[] => Array.from({ length }, (_, id) => ({ role, id }));
    this.nodes = [
      ...all('bs', bs.count),
      ...all('ue', ue.count),
      ...(architecture === 'centralized' ? [CENTRAL_UNIT] : []),
    ];
    this.firstIndex = { bs: 0, ue: bs.count, 'central-unit': bs.count + ue.count };
  }

  indexOf({ role, id }: NodeId): number {
    return this.firstIndex[role] + id;
  }

  isPresent(node: NodeId): boolean {
    return this.belongs(node) && (this.absent.size === 0 || !this.absent.has(this.indexOf(node)));
  }

  present(role: Role): NodeId[] {
    return this.nodes.filter((node) => node.role === role && this.isPresent(node));
  }

  /** False if that changes nothing. */
  remove(node: NodeId, why: Absence): boolean {
    const index = this.indexOf(node);
    const reasons = this.absent.get(index) ?? new Set();
    if (!this.belongs(node) || reasons.has(why)) return false;
    if (reasons.size === 0) this.generation++;
    this.absent.set(index, reasons.add(why));
    for (const waiting of Object.values(this.awaited)) waiting.delete(index);
    return true;
  }

  /** False if the node was not missing for this reason. */
  restore(node: NodeId, why: Absence): boolean {
    const reasons = this.absent.get(this.indexOf(node));
    if (!this.belongs(node) || !reasons?.delete(why)) return false;
    if (reasons.size === 0) {
      this.absent.delete(this.indexOf(node));
      this.generation++;
    }
    return true;
  }

  presence(): BodyOf<'presence'> {
    return {
      type: 'presence',
      generation: this.generation,
      absent: this.nodes.filter((node) => !this.isPresent(node)),
    };
  }

  expect(what: Awaited, nodes: readonly NodeId[]): void {
    for (const node of nodes) this.awaited[what].add(this.indexOf(node));
  }

  heard(what: Awaited, node: NodeId): void {
    this.awaited[what].delete(this.indexOf(node));
  }

  missing(what: Awaited): number {
    return this.awaited[what].size;
  }

  /** Stops waiting, and returns the nodes that have not answered. */
  giveUp(what: Awaited): NodeId[] {
    if (this.missing(what) === 0) return [];
    const late = [...this.awaited[what]].map((index) => this.nodes[index]);
    this.awaited[what].clear();
    return late;
  }

  private belongs(node: NodeId): boolean {
    return this.nodes[this.indexOf(node)]?.role === node.role;
  }
}
