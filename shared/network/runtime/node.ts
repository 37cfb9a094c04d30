import type { Plugins } from '../../radio/plugins.js';
import type { Message } from '../protocol/messages.js';
import type { RunSettings } from '../protocol/settings.js';

/** A node as a state machine, without sockets, clocks or global random state. */
export interface NodeLogic {
  /** Acts on messages that arrive together, and returns those to send. Their `from` is left to the transport. */
  step(nowNs: number, messages: readonly Message[]): Message[];
  /** When the node wants a `wake` message, as of its last step. */
  readonly wakeAtNs: number | undefined;
}

export type NodeFactory = (id: number, settings: RunSettings, plugins?: Plugins) => NodeLogic;

/** A node across runs: each `runStart` makes a fresh state machine, and `runEnd` lets it go. */
export class HostedNode implements NodeLogic {
  private logic: NodeLogic | undefined;
  private nowNs = 0;

  constructor(
    private readonly create: NodeFactory,
    private readonly id: number,
    private readonly plugins?: Plugins,
  ) {}

  get wakeAtNs(): number | undefined {
    return this.logic?.wakeAtNs;
  }

  step(nowNs: number, messages: readonly Message[]): Message[] {
    let first = 0;
    messages.forEach(({ body }, index) => {
      if (body.type !== 'runStart' && body.type !== 'runEnd') return;
      this.logic = body.type === 'runStart' ? this.create(this.id, body.settings, this.plugins) : undefined;
      this.nowNs = 0;
      first = index + 1;
    });
    // Under the wall clock, steps on a BS's two sockets can overtake each other.
    this.nowNs = Math.max(this.nowNs, nowNs);
    return this.logic?.step(this.nowNs, first === 0 ? messages : messages.slice(first)) ?? [];
  }
}
