import { type Command, Option } from 'commander';
import { integer } from '../options.js';

async function work({ queue, workers }: { queue: string; workers?: number }): Promise<void> {
  const { runWorker } = await import('../../sweep/queue/worker.js');
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort()).once('SIGTERM', () => interruption.abort());
  await runWorker({ queue, threads: workers, log: console.error, signal: interruption.signal });
}

export function register(program: Command): void {
  program
    .command('worker')
    .description('compute batches for "ecsi sweep --queue" until stopped')
    .addOption(new Option('--queue <URL>', 'the Redis server, as redis://…').env('ECSI_QUEUE').makeOptionMandatory())
    .addOption(new Option('--workers <N>', 'threads (default: one per core)').env('ECSI_WORKERS').argParser(integer(1)))
    .action(work);
}
