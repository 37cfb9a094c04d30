import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import { type BodyOf, CENTRAL_UNIT, type NodeId, type Role } from '../../../shared/network/protocol/messages.js';

/** What the medium waits for: a BS's first precoders, a round's pilots, or a UE's report. */
type Awaited = 'ready' | 'signal' | 'report';

/** The nodes of a run: which are there, and which still owe an answer. */
export class Roster {
  readonly nodes: readonly NodeId[];

  private readonly firstIndex: Record<Role, number>;
  private readonly absent = new Set<number>();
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

  /** False if the node was not there. */
  remove(node: NodeId): boolean {
    if (!this.isPresent(node)) return false;
    this.absent.add(this.indexOf(node));
    for (const waiting of Object.values(this.awaited)) waiting.delete(this.indexOf(node));
    this.generation++;
    return true;
  }

  /** False if the node was not missing. */
  restore(node: NodeId): boolean {
    if (!this.belongs(node) || !this.absent.delete(this.indexOf(node))) return false;
    this.generation++;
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
