import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../shared/package.js';

export const CLI = join(PACKAGE_ROOT, 'dist/lab/cli/main.js');

export interface Started {
  child: ChildProcess;
  /** What it has printed so far. */
  output: { stdout: string; stderr: string };
  exited: Promise<{ status: number | null; stdout: string; stderr: string }>;
}

type Options = { cwd?: string; env?: NodeJS.ProcessEnv };

/** Starts a program, and kills it when the test ends. */
export function startProgram(program: string, args: string[], options: Options = {}): Started {
  const child = spawn(program, args, { cwd: options.cwd, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const exited: Started['exited'] = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  return { child, output, exited };
}

export function startCli(args: string[], options?: Options): Started {
  return startProgram(process.execPath, [CLI, ...args], options);
}

export function runCli(args: string[], options?: Options): Started['exited'] {
  return startCli(args, options).exited;
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'ecsi-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
