import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { nodeList, stretches } from '../../services/medium/nodes/needs.js';
import type { PluginFile } from '../../shared/files/plugins/index.js';
import { type NodeId, nodeName } from '../../shared/network/protocol/messages.js';
import type { LogOptions } from '../../shared/network/transport/log.js';
import { PACKAGE_ROOT } from '../../shared/package.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/lab/cli/node-main.cjs');

/** A process takes some 60 MB. Beyond this many, nodes share about `SHARED_PROCESSES` unless told otherwise. */
const MAX_SINGLE_PROCESSES = 64;
const SHARED_PROCESSES = 16;

/** These are meant for a node started by hand. Reading certificates, which a child never needs, slows its start. */
const NOT_INHERITED = /^(ECSI_(MEDIUM|BACKHAUL|ID|COUNT|TOKEN_FILE|PLUGINS)|NODE_EXTRA_CA_CERTS)$/;

export interface NodeProcessOptions extends LogOptions {
  /** The medium's address. */
  url: string;
  token: string;
  /** Nodes in each process. */
  count?: number;
  /** A child runs each only when one of its nodes needs it. */
  plugins?: readonly PluginFile[];
  /** Options for Node.js itself. */
  execArgv?: readonly string[];
  /** A process has ended by itself. The text names its nodes and the cause. */
  onExit(text: string): void;
}

/** The child processes that host a medium's nodes. They end with this process, however it ends. */
export class NodeProcesses {
  private readonly children = new Map<ChildProcess, Promise<void>>();
  private readonly hosted = new Set<string>();
  private stopped = false;

  constructor(private readonly options: NodeProcessOptions) {}

  get size(): number {
    return this.children.size;
  }

  /** Starts those of `nodes` that no child hosts, in no more than about `room` processes. */
  start(nodes: readonly NodeId[], room: number = Number.POSITIVE_INFINITY): void {
    if (this.stopped) return;
    const wanted = nodes.filter((node) => !this.hosted.has(nodeName(node)));
    const crowded = this.size + wanted.length > MAX_SINGLE_PROCESSES;
    const count = this.options.count ?? (crowded ? Math.ceil(wanted.length / SHARED_PROCESSES) : 1);
    for (const stretch of stretches(wanted, Math.max(count, Math.ceil(wanted.length / room)))) this.spawn(stretch);
  }

  /** Nodes keep nothing that could be lost, and only SIGKILL ends one that is frozen. */
  async stop(): Promise<void> {
    this.stopped = true;
    for (const child of this.children.keys()) child.kill('SIGKILL');
    await Promise.all(this.children.values());
  }

  private spawn(nodes: readonly NodeId[]): void {
    const { url, token, logLevel = 'warn', logFormat, execArgv = [], plugins, onExit } = this.options;
    const [{ role, id }] = nodes;
    const args = [...execArgv, PROGRAM, role, '--medium', url.replace(/^http/, 'ws'), '--id', String(id)];
    if (nodes.length > 1) args.push('--count', String(nodes.length));
    if (plugins) args.push('--loaded-plugins', JSON.stringify(plugins));
    const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      ECSI_TOKEN: token,
      ECSI_LOG_LEVEL: logLevel,
      ECSI_LOG_FORMAT: logFormat,
    };
    // A node exits when the IPC channel closes, which the system does even if this process is killed.
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    for (const node of nodes) this.hosted.add(nodeName(node));
    const cause = new Promise<string>((resolve) => {
      child.once('exit', (status, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with status ${status}`),
      );
      child.on('error', (error) => resolve(`could not start: ${error.message}`));
    });
    const gone = cause.then((text) => {
      this.children.delete(child);
      for (const node of nodes) this.hosted.delete(nodeName(node));
      if (!this.stopped) onExit(`The process of ${nodeList(nodes)} ${text}.`);
    });
    this.children.set(child, gone);
  }
}
