import { messageOf, ProtocolError } from '../../../shared/errors.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import { decodeEnvelope } from '../../../shared/network/protocol/codec.js';
import { IMPLIED_PILOTS } from '../../../shared/network/protocol/implied-pilots.js';
import {
  type BodyOf,
  type Envelope,
  type Interface,
  type NodeId,
  nodeName,
  PROTOCOL_VERSION,
  type Role,
} from '../../../shared/network/protocol/messages.js';
import { SILENT_BEATS } from '../../../shared/network/transport/limits.js';
import type { Logger } from '../../../shared/network/transport/log.js';
import type { Port } from '../../../shared/network/transport/port.js';
import type { PluginId } from '../../../shared/radio/plugins.js';
import { Peer, reject } from './peer.js';
import { checkPlugins } from './plugins.js';

const MAX_HELLO_BYTES = 4096;
const ROLES: readonly Role[] = ['bs', 'ue', 'central-unit'];

export interface RegistryListener {
  attached(peer: Peer): void;
  detached(peer: Peer, reason: string): void;
  /** What it throws drops the peer. */
  received(peer: Peer, frame: Uint8Array, socket: Interface): void;
}

/** The attached nodes: who gets which id, and who has gone. */
export class Registry {
  private readonly peers = new Map<string, Peer>();
  /** Sockets that have not said Hello, and for how many heartbeats. */
  private readonly strangers = new Map<Port, number>();

  constructor(
    private readonly heartbeatMs: number,
    private readonly listener: RegistryListener,
    private readonly log: Logger,
    private readonly plugins: readonly PluginId[] = [],
  ) {}

  get(node: NodeId): Peer | undefined {
    const peer = this.peers.get(nodeName(node));
    return peer?.complete ? peer : undefined;
  }

  /** By role, then by id. */
  list(): Peer[] {
    return [...this.peers.values()]
      .filter((peer) => peer.complete)
      .sort(({ node: a }, { node: b }) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || a.id - b.id);
  }

  /** Takes a new socket. Returns a function that drops whoever is on it, for rubbish. */
  accept(port: Port, socket: Interface): (reason: string) => void {
    let peer: Peer | undefined;
    const refuse = (reason: string): void => {
      if (peer) this.drop(peer, reason, false);
      else this.turnAway(port, reason, false);
    };
    this.strangers.set(port, 0);
    port.listenToFrames(
      (frame) => {
        if (peer) this.listener.received(peer, frame, socket);
        else peer = this.greet(port, socket, checkedHello(decodeEnvelope(frame), socket, frame.length));
      },
      (error) => refuse(messageOf(error)),
    );
    port.webSocket.once('close', () => {
      this.strangers.delete(port);
      if (peer) this.drop(peer, `Its /${socket} socket closed.`, true);
    });
    return refuse;
  }

  drop(peer: Peer, reason: string, retry: boolean): void {
    if (this.peers.get(peer.name) !== peer) return;
    this.peers.delete(peer.name);
    for (const port of Object.values(peer.ports)) reject(port, reason, retry);
    if (peer.complete) this.listener.detached(peer, reason);
    else this.log.warn({ node: peer.name }, `Not attached: ${reason}`);
  }

  /** Call it once a heartbeat. `allowanceMs` is how much longer than usual a node may be busy. */
  beat(allowanceMs: number): void {
    const limit = SILENT_BEATS + allowanceMs / this.heartbeatMs;
    const seconds = (beats: number): string => `${(beats * this.heartbeatMs) / 1e3} s`;
    for (const [port, beats] of this.strangers) {
      if (beats >= limit) this.turnAway(port, `No Hello came within ${seconds(beats)}.`, true);
      else this.strangers.set(port, beats + 1);
    }
    for (const peer of this.peers.values()) {
      if (!peer.complete && ++peer.incompleteBeats >= limit) {
        this.drop(peer, `Its /backhaul socket did not follow within ${seconds(peer.incompleteBeats)}.`, true);
      }
      for (const [socket, port] of Object.entries(peer.ports)) {
        const silent = port.beat();
        if (silent >= limit + (peer.windingDownMs ?? 0) / this.heartbeatMs)
          this.drop(peer, `No heartbeat on /${socket} for ${seconds(silent)}.`, true);
        else port.ping();
      }
    }
  }

  /**
   * For each of `needed` that is missing, asks a spare node without a fixed id to attach again, which gives it the
   * lowest free id. A node that was restarted before its old self timed out is such a spare.
   */
  fillGaps(needed: readonly NodeId[]): void {
    const names = new Set(needed.map(nodeName));
    const spares = this.list().filter((peer) => peer.hello.id === undefined && !names.has(peer.name));
    for (const node of needed) {
      if (this.peers.has(nodeName(node))) continue;
      const index = spares.findLastIndex((spare) => spare.node.role === node.role);
      if (index >= 0)
        this.drop(spares.splice(index, 1)[0], `${nodeName(node)} is needed. Attach again to be it.`, true);
    }
  }

  close(reason: string): void {
    for (const port of this.strangers.keys()) reject(port, reason, true);
    for (const peer of this.peers.values()) for (const port of Object.values(peer.ports)) reject(port, reason, true);
    this.strangers.clear();
    this.peers.clear();
  }

  private turnAway(port: Port, reason: string, retry: boolean): undefined {
    this.strangers.delete(port);
    // A node that may try again does so every second, and says why in its own log.
    this.log[retry ? 'debug' : 'warn'](`Refused a peer: ${reason}`);
    reject(port, reason, retry);
  }

  private greet(port: Port, socket: Interface, hello: BodyOf<'hello'>): Peer | undefined {
    const peer = hello.role === 'bs' && socket === 'backhaul' ? this.resume(port, hello) : this.admit(port, hello);
    if (!peer) return undefined;
    this.strangers.delete(port);
    peer.ports[socket] = port;
    const { heartbeatMs } = this;
    port.send([
      { body: { type: 'welcome', id: peer.node.id, session: peer.session, heartbeatMs, features: [IMPLIED_PILOTS] } },
    ]);
    if (peer.complete) this.listener.attached(peer);
    return peer;
  }

  private admit(port: Port, hello: BodyOf<'hello'>): Peer | undefined {
    checkPlugins(hello, this.plugins);
    const { role, id: wanted, pid, host } = hello;
    let id = wanted ?? 0;
    if (wanted === undefined && role !== 'central-unit') while (this.peers.has(nodeName({ role, id }))) id++;
    const holder = this.peers.get(nodeName({ role, id }));
    if (holder) {
      return this.turnAway(port, `${holder.name} is taken by process ${holder.info.pid} on ${holder.info.host}.`, true);
    }
    const peer = new Peer({ role, id, pid, host: clipped(host, 255) }, hello);
    this.peers.set(peer.name, peer);
    return peer;
  }

  /** The BS whose second socket this is. */
  private resume(port: Port, { id, session }: BodyOf<'hello'>): Peer | undefined {
    if (!session) throw new ProtocolError('A BS attaches on /air first, and repeats its session on /backhaul.');
    const peer = [...this.peers.values()].find((each) => each.session === session && !each.complete);
    if (!peer)
      return this.turnAway(port, 'No BS waits with this session. Do /air and /backhaul reach one medium?', true);
    if (id !== undefined && id !== peer.node.id)
      throw new ProtocolError(`This session is ${peer.name}'s, not bs${id}'s.`);
    return peer;
  }
}

function checkedHello({ body }: Envelope, socket: Interface, bytes: number): BodyOf<'hello'> {
  if (body.type !== 'hello') throw new ProtocolError(`The first frame must be a Hello, not ${body.type}.`);
  if (body.protocolVersion !== PROTOCOL_VERSION) {
    throw new ProtocolError(
      `The node speaks protocol version ${body.protocolVersion}, and the medium ${PROTOCOL_VERSION}.`,
    );
  }
  if (bytes > MAX_HELLO_BYTES)
    throw new ProtocolError(`The Hello has ${bytes} bytes, and the limit is ${MAX_HELLO_BYTES}.`);
  if (body.role === 'ue' && socket !== 'air') throw new ProtocolError('A UE attaches on /air.');
  if (body.role === 'central-unit') {
    if (socket !== 'backhaul') throw new ProtocolError('The central unit attaches on /backhaul.');
    if (body.id) throw new ProtocolError(`The central unit's id is 0, not ${body.id}.`);
  }
  return body;
}
