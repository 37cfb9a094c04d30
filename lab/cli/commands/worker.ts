import { type Command, Option } from 'commander';
import { tuneForSweeps } from '../../../shared/network/transport/tuning.js';
import { integer } from '../options.js';
import { type PluginFlags, pluginOption, pluginsOf } from '../plugins.js';

async function work(flags: PluginFlags & { queue: string; workers?: number }): Promise<void> {
  const { runWorker } = await import('../../sweep/queue/worker.js');
  tuneForSweeps();
  const plugins = await pluginsOf(flags);
  plugins?.close();
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort()).once('SIGTERM', () => interruption.abort());
  await runWorker({
    queue: flags.queue,
    threads: flags.workers,
    plugins: plugins?.files,
    log: console.error,
    signal: interruption.signal,
  });
}

export function register(program: Command): void {
  program
    .command('worker')
    .description('compute batches for "ecsi sweep --queue" until stopped')
    .addOption(new Option('--queue <URL>', 'the Redis server, as redis://…').env('ECSI_QUEUE').makeOptionMandatory())
    .addOption(new Option('--workers <N>', 'threads (default: one per core)').env('ECSI_WORKERS').argParser(integer(1)))
    .addOption(pluginOption())
    .action(work);
}
