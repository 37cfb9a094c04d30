import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { listed } from '../../../shared/files/scenario/schema/wording.js';
import { missingFeatures } from '../../../shared/network/protocol/features.js';
import { type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { runSettings } from '../engine/plan.js';
import { neededNodes, nodeList } from './needs.js';
import type { Peer } from './peer.js';
import { missingPlugin } from './plugins.js';
import type { Registry } from './registry.js';

/** The peers that play the nodes of one run. */
export class Cast {
  readonly needs: readonly NodeId[];
  /** From the run's start on, by name. A lost node has no peer. */
  private seated: Map<string, Peer | undefined> | undefined;
  private readonly settings: RunSettings;
  /** By name, the process that was last told what it lacks for this run. */
  private readonly told = new Map<string, { process: string; lack: string }>();

  constructor(
    private readonly run: number,
    private readonly prepared: PreparedScenario,
    private readonly registry: Registry,
  ) {
    this.needs = neededNodes(prepared.scenario);
    this.settings = runSettings(prepared.scenario, []);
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
    const lacks = this.needs.map((node) => {
      const peer = this.registry.get(node);
      return peer ? this.lackOf(peer) : this.told.get(nodeName(node))?.lack;
    });
    const absent = missing.filter((node) => !this.told.has(nodeName(node)));
    if (absent.length > 0) return `Waiting for ${nodeList(absent)} to attach.`;
    const lack = lacks.find(Boolean);
    if (lack) {
      const nodes = nodeList(this.needs.filter((_, index) => lacks[index] === lack));
      return `Waiting for ${nodes} to be started with ${lack}.`;
    }
    const busy = this.needs.filter((node) => this.registry.get(node)?.windingDownMs !== undefined);
    return busy.length > 0
      ? `Waiting for ${nodeList(busy)} to finish computing for a run that was stopped.`
      : undefined;
  }

  /**
   * Tells each node that lacks a feature why it gets no part, once. Only a Reject can do that, so the node has to attach
   * again for other runs. Do not call it while another run is under way.
   */
  explainLacks(): void {
    for (const node of this.needs) {
      const peer = this.registry.get(node);
      const lack = peer && this.lackedFeatures(peer);
      if (!peer || !lack) continue;
      const process = `${peer.info.pid} ${peer.info.host}`;
      if (this.told.get(peer.name)?.process === process) continue;
      this.told.set(peer.name, { process, lack });
      this.registry.drop(peer, `${peer.name} cannot take part in run ${this.run}. Its Hello lacks ${lack}.`, true);
    }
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

  private lackOf(peer: Peer): string | undefined {
    const plugin = missingPlugin(peer.hello, this.prepared);
    return this.lackedFeatures(peer) ?? (plugin && `the plug-in ${plugin.name}`);
  }

  private lackedFeatures({ hello }: Peer): string | undefined {
    const lacked = missingFeatures(this.settings, hello.role, hello.features);
    const names = lacked.map(({ name, key }) => `"${name}" (for ${key})`);
    return names.length > 0 ? `the ${names.length > 1 ? 'features' : 'feature'} ${listed(names, 'and')}` : undefined;
  }
}
