import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { PACKAGE_ROOT } from '../shared/package.js';
import { alignColumns } from '../shared/text-table.js';

/** One whole process, start-up included. */
export interface Measurement {
  wallS: number;
  /** Over all its threads. */
  cpuS: number;
  /** Resident memory. */
  peakMb: number;
  output: string;
}

/** Runs a command that writes its usage to file descriptor 3. */
export async function measure([program, ...args]: string[], env = process.env): Promise<Measurement> {
  const startMs = performance.now();
  const child = spawn(program, args, { env, cwd: PACKAGE_ROOT, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const streams = [1, 2, 3].map((descriptor) => text(child.stdio[descriptor] as Readable));
  const [status] = await once(child, 'close');
  const wallS = (performance.now() - startMs) / 1e3;
  const [output, errors, usage] = await Promise.all(streams);
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${errors}`);
  return { wallS, ...JSON.parse(usage), output };
}

/** The command line of a script in dist/, ready for `measure`. */
export function nodeCommand(script: string, args: string[]): string[] {
  const hook = new URL('./usage-hook.js', import.meta.url).href;
  return [process.execPath, '--import', hook, path.join(PACKAGE_ROOT, 'dist', script), ...args];
}

/** A prefix that keeps a command on one core, with its compiler and garbage collector. Empty without `taskset`. */
export function oneCorePrefix(): string[] {
  const { stdout } = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' });
  const core = stdout?.match(/(\d+)\s*$/)?.[1];
  return core === undefined ? [] : ['taskset', '-c', core];
}

export function printTable(rows: string[][]): void {
  console.log(
    alignColumns(rows, 1)
      .map((line) => `  ${line}`)
      .join('\n'),
  );
}

/** The median of an odd number of values, and their range. */
export function spread(values: readonly number[], digits: number): string {
  const texts = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
  return texts[0] === texts.at(-1) ? texts[0] : `${texts[texts.length >> 1]} (${texts[0]} to ${texts.at(-1)})`;
}
