import { fork } from 'node:child_process';
import { join } from 'node:path';
import type { SweepRequest } from '../../../services/medium/sweeps/shapes.js';
import type { Sweeper, SweepNews } from '../../../services/medium/sweeps/types.js';
import type { PluginFile } from '../../../shared/files/plugins/index.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';

const PROGRAM = join(PACKAGE_ROOT, 'dist/lab/sweep/hosted/main.js');

export interface HostedSweep {
  request: SweepRequest;
  /** The only folder that `channel.file` can reach. */
  dataDir: string;
  plugins: readonly PluginFile[];
}

/** Gives each of a medium's sweeps a process, so that neither its planning nor its memory can hold up the medium. */
export function sweeperFor(dataDir: string, plugins: readonly PluginFile[] = []): Sweeper {
  return (request, hear) => {
    const child = fork(PROGRAM, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
      .on('message', (news: SweepNews) => hear(news))
      .on('error', ({ message }) => hear({ type: 'failed', error: `The sweep's process failed: ${message}` }))
      .on('close', (status, signal) => {
        const how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
        hear({ type: 'failed', error: `The sweep's process ${how}.` });
      });
    child.send({ request, dataDir, plugins } satisfies HostedSweep);
    return () => void child.kill('SIGKILL');
  };
}
