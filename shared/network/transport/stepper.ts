import { PluginError } from '../../errors.js';
import type { Plugins } from '../../radio/plugins.js';
import { abridged, IMPLIED_PILOTS } from '../protocol/implied-pilots.js';
import { type Envelope, type Interface, interfaceOf, type Message, type NodeId } from '../protocol/messages.js';
import type { RunSettings } from '../protocol/settings.js';
import { HostedNode, type NodeFactory } from '../runtime/node.js';
import { computingAllowanceMs } from './limits.js';

export type Frames = Record<Interface, Envelope[]>;

/** The node's half of the step protocol: it gathers envelopes into steps, and answers each. */
export class Stepper {
  /** The run that the node takes part in, and the last round that it has heard of. */
  run: number | undefined;
  round: number | undefined;
  allowanceMs = 0;

  private readonly node: HostedNode;
  private readonly abridges: boolean;
  private settings: RunSettings | undefined;
  private readonly gathering: Frames = { air: [], backhaul: [] };
  /** Steps on the backhaul that have overtaken their run's start on the air, or that outlived their run. */
  private strays: Envelope[][] = [];

  constructor(
    private readonly self: NodeId,
    create: NodeFactory,
    private readonly send: (frames: Frames) => void,
    private readonly plugins?: Plugins,
    mediumFeatures: readonly string[] = [],
  ) {
    this.abridges = mediumFeatures.includes(IMPLIED_PILOTS);
    this.node = new HostedNode(create, self.id, plugins);
  }

  take(envelope: Envelope, socket: Interface): void {
    if (envelope.body.type === 'runEnd') {
      this.node.step(0, [envelope]);
      this.run = this.round = undefined;
      this.gathering[socket] = [];
      return;
    }
    const step = this.gathering[socket];
    step.push(envelope);
    if (!envelope.endOfStep) return;
    this.gathering[socket] = [];

    const start = step.find(({ body }) => body.type === 'runStart')?.body;
    if (start?.type === 'runStart') {
      this.run = envelope.run;
      this.settings = start.settings;
      this.allowanceMs = computingAllowanceMs(start.settings);
      const early = this.strays.filter(([first]) => first.run === this.run);
      this.strays = [];
      for (const each of [step, ...early]) this.answer(each);
    } else if (envelope.run === this.run) {
      this.answer(step);
    } else {
      this.strays.push(step);
    }
  }

  /** A plug-in's fault ends the run, and the node stays for the next one. */
  private attempt(nowNs: number, messages: readonly Message[]): { answers: Message[]; failure?: string } {
    try {
      for (const { body } of messages) if (body.type === 'runStart') this.startPlugins(body.settings);
      const answers = this.node.step(nowNs, messages);
      this.plugins?.settle();
      return { answers };
    } catch (error) {
      if (!(error instanceof PluginError)) throw error;
      return { answers: this.node.step(0, [{ body: { type: 'runEnd' } }]), failure: error.message };
    }
  }

  /** Under the wall clock, loading one in a round would cost that round and many more. */
  private startPlugins({ design, feedbackScheme: coding }: RunSettings): void {
    this.plugins?.start(this.self.role === 'ue' ? { coding } : { design, coding });
  }

  private answer(step: readonly Envelope[]): void {
    const { self: from, run, settings } = this;
    const messages = step.map(({ from, to, body }): Message => {
      if (body.type === 'schedule' || body.type === 'reception') this.round = body.round;
      return { from, to, body };
    });
    const { answers, failure } = this.attempt(step[step.length - 1].timeNs ?? 0, messages);
    const frames: Frames = { air: [], backhaul: [] };
    answers.forEach(({ to, body }, sequence) => {
      const envelope = { from, to, body, run, sequence };
      if (body.type === 'transmission' && this.abridges && settings) envelope.body = abridged(body, settings);
      frames[interfaceOf(from, envelope)].push(envelope);
    });
    // A BS keeps these on the air socket, so that an old wish to be woken never overtakes a newer one.
    const { wakeAtNs } = this.node;
    const done: Envelope = { run, body: { type: 'stepDone', sent: answers.length, wakeAtNs, failure } };
    frames[interfaceOf(from, done)].push(done);
    this.send(frames);
  }
}
