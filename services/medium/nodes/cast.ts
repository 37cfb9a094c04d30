import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';
import { neededNodes, nodeList } from './needs.js';
import type { Peer } from './peer.js';
import { missingPlugin } from './plugins.js';
import type { Registry } from './registry.js';

/** The peers that play the nodes of one run. */
export class Cast {
  readonly needs: readonly NodeId[];
  /** From the run's start on, by name. A lost node has no peer. */
  private seated: Map<string, Peer | undefined> | undefined;

  constructor(
    private readonly run: number,
    private readonly prepared: PreparedScenario,
    private readonly registry: Registry,
  ) {
    this.needs = neededNodes(prepared.scenario);
  }

  /** The nodes that a waiting run lacks, or that a run under way has lost. */
  get missing(): NodeId[] {
    return this.needs.filter((node) => !(this.seated ? this.seated.get(nodeName(node)) : this.registry.get(node)));
  }

  /** No BS or no UE is left. */
  get deserted(): boolean {
    const peers = [...(this.seated?.values() ?? [])];
    return ['bs', 'ue'].some((role) => !peers.some((peer) => peer?.node.role === role));
  }

  /** Why the nodes cannot play the run now, as a sentence. */
  obstacle(): string | undefined {
    const { missing } = this;
    if (missing.length > 0) return `Waiting for ${nodeList(missing)} to attach.`;
    const lacks = this.needs.map((node) => this.lackOf(this.registry.get(node)));
    const lack = lacks.find(Boolean);
    if (lack) {
      const nodes = nodeList(this.needs.filter((_, index) => lacks[index] === lack));
      return `Waiting for ${nodes} to be started with the plug-in ${lack}.`;
    }
    const busy = this.needs.filter((node) => this.registry.get(node)?.windingDownMs !== undefined);
    return busy.length > 0
      ? `Waiting for ${nodeList(busy)} to finish computing for a run that was stopped.`
      : undefined;
  }

  has(peer: Peer): boolean {
    return this.seated?.get(peer.name) === peer;
  }

  /** Seats a peer for each node. There must be no obstacle. */
  fill(): Peer[] {
    const peers = this.needs.map((node) => this.registry.get(node) as Peer);
    this.seated = new Map(peers.map((peer) => [peer.name, peer]));
    for (const peer of peers) peer.runs.add(this.run);
    return peers;
  }

  /** Returns whether the run was short of this node. */
  add(peer: Peer): boolean {
    if (!this.seated?.has(peer.name) || this.lackOf(peer)) return false;
    this.seated.set(peer.name, peer);
    peer.runs.add(this.run);
    return true;
  }

  /** Returns whether the peer was seated. */
  remove(peer: Peer): boolean {
    if (!this.has(peer)) return false;
    this.seated?.set(peer.name, undefined);
    return true;
  }

  /** With `allowanceMs`, the run has ended early, and its nodes may be in the middle of a step. */
  release(allowanceMs: number | undefined, onFree: () => void): void {
    for (const peer of this.seated?.values() ?? []) {
      peer?.release(this.run);
      if (allowanceMs !== undefined) void peer?.windDown(allowanceMs).then(onFree);
    }
  }

  private lackOf(peer: Peer | undefined): string | undefined {
    return peer && missingPlugin(peer.hello, this.prepared)?.name;
  }
}
