import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { messageOf, PluginError } from '../../errors.js';
import { pluginLimits } from '../../network/runtime/plugin-limits.js';
import { type Call, type Contents, FAILURE, FrameWriter, type Part, partsOf, textOf } from './frames.js';
import { type Host, HostEnded } from './host.js';
import { startJavaScript } from './javascript/host.js';
import { startPython } from './python/host.js';
import type { PluginFile } from './types.js';

type Starter = () => Host;

/** By the ending of a plug-in's name. */
export const HOSTS: Readonly<Record<string, Starter>> = {
  '.mjs': startJavaScript,
  '.js': startJavaScript,
  '.py': startPython,
};

/** A batch is sent when it has grown to this size, wanted or not. */
const BATCH_BYTES = 1 << 20;

const NOTHING = new Uint8Array();

/** A function of a plug-in, with all that its calls have in common. */
export interface Target {
  plugin: PluginFile;
  /** Such as `The precoder "mine" of the plug-in mine.py`. */
  subject: string;
  /** The `Call`, as JSON. */
  call: string;
  /** Says what is wrong with an answer, as the rest of a sentence. */
  fault?(answer: Part): string | undefined;
}

/** Calls of one target that travel together. They are made when the first of their answers is needed. */
export interface Batch {
  readonly target: Target;
  count: number;
  answers?: Part[];
  error?: unknown;
}

const starterOf = (file: string): Starter => HOSTS[extname(file)];

const sha256 = (data: Uint8Array | string): string => createHash('sha256').update(data).digest('hex');

/** The file's own SHA-256, or that of the list of them if it depends on other files. */
function hashOf(file: string, others: readonly string[]): string {
  const hashes = [file, ...others].map((each) => sha256(readFileSync(each)));
  return others.length === 0 ? hashes[0] : sha256(hashes.join('\n'));
}

/** The hosts of one thread. Each starts when it is first needed, and again after a plug-in has ended it. */
export class Session {
  private readonly running = new Map<Starter, { host: Host; loaded: Set<string> }>();
  private readonly request = new FrameWriter();
  private readonly limits = pluginLimits();
  private readonly orphans: number[] = [];
  private readonly owners = new FinalizationRegistry<number>((tag) => this.orphans.push(tag));
  private open: Batch | undefined;

  /** Runs the file, and says what it holds. */
  load(file: string): PluginFile {
    const name = basename(file);
    const subject = `The plug-in ${name}`;
    const request = new FrameWriter().addText(0, JSON.stringify({ op: 'load', file } satisfies Call));
    const [answer] = this.exchange(starterOf(file), subject, request.finish(), this.limits.loadS);
    const { precoders, codings, files }: Contents = JSON.parse(textOf(answer.bytes));
    try {
      const hash = hashOf(file, files);
      this.hostOf(starterOf(file)).loaded.add(`${hash} ${file}`);
      return { name, hash, file, precoders, codings };
    } catch (error) {
      throw new PluginError(`${subject} depends on a file that cannot be read: ${messageOf(error)}`);
    }
  }

  /** Runs the file, unless its host has done so. */
  start({ file, name, hash }: PluginFile): void {
    if (this.hostOf(starterOf(file)).loaded.has(`${hash} ${file}`) || this.load(file).hash === hash) return;
    throw new PluginError(`The plug-in ${name} has changed since this command started. Start it again.`);
  }

  /** Adds a part to the target's batch. Its answer will be at the batch's `count` − 1. */
  queue(target: Target, tag: number, bytes: Uint8Array, bitCount?: number): Batch {
    if (this.open?.target !== target || this.request.length > BATCH_BYTES) this.flush();
    if (!this.open) this.request.addText(0, target.call);
    this.open ??= { target, count: 0 };
    this.request.add(tag, bytes, bitCount);
    this.open.count++;
    return this.open;
  }

  answers(batch: Batch): Part[] {
    if (batch === this.open) this.flush();
    if (!batch.answers) throw batch.error;
    return batch.answers;
  }

  /** One call with several parts, made at once. */
  call(target: Target, parts: readonly Uint8Array[]): Part {
    this.flush();
    this.request.addText(0, target.call);
    for (const bytes of parts) this.request.add(0, bytes);
    return this.send(target)[0];
  }

  /** Keeps the host's instance with this tag for as long as `owner` lives. */
  owner<Owner extends object>(tag: number, owner: Owner): Owner {
    this.owners.register(owner, tag);
    return owner;
  }

  /** Makes the calls that are still queued, and drops the instances that nothing owns any more. */
  settle(): void {
    this.flush();
    if (this.orphans.length > 0) this.forget(this.orphans.splice(0));
  }

  /** Drops the instances with these tags, or all of them. */
  forget(tags: readonly number[] = []): void {
    this.flush();
    if (tags.length === 0) this.orphans.length = 0;
    this.request.addText(0, JSON.stringify({ op: 'forget' } satisfies Call));
    for (const tag of tags) this.request.add(tag, NOTHING);
    const request = this.request.finish();
    for (const start of this.running.keys()) this.exchange(start, 'A plug-in', request, this.limits.callS);
  }

  close(): void {
    for (const start of this.running.keys()) this.stop(start);
  }

  private flush(): void {
    const batch = this.open;
    if (!batch) return;
    this.open = undefined;
    try {
      batch.answers = this.send(batch.target);
    } catch (error) {
      batch.error = error;
      throw error;
    }
  }

  private send({ plugin, subject, fault }: Target): Part[] {
    const request = this.request.finish();
    this.start(plugin);
    const answers = this.exchange(starterOf(plugin.file), subject, request, this.limits.callS);
    for (const answer of answers) {
      const wrong = fault?.(answer);
      if (wrong) throw new PluginError(`${subject} ${wrong}`);
    }
    return answers;
  }

  private exchange(start: Starter, subject: string, request: Uint8Array, limitS: number): Part[] {
    let answers: Part[];
    try {
      answers = partsOf(this.hostOf(start).host.exchange(request, limitS));
    } catch (error) {
      if (!(error instanceof HostEnded)) throw error;
      this.stop(start);
      throw new PluginError(`${subject} ${error.message}`);
    }
    if (answers[0]?.tag === FAILURE) throw new PluginError(`${subject} ${textOf(answers[0].bytes)}`);
    return answers;
  }

  private hostOf(start: Starter): { host: Host; loaded: Set<string> } {
    const entry = this.running.get(start) ?? { host: start(), loaded: new Set() };
    this.running.set(start, entry);
    return entry;
  }

  private stop(start: Starter): void {
    this.running.get(start)?.host.close();
    this.running.delete(start);
  }
}
