// npm run bench [-- NAME... --drops N]. docs/performance.md explains the method.

import { cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { integer } from '../lab/cli/options.js';
import { messageOf } from '../shared/errors.js';
import { benchClock } from './clock.js';
import { benchFourier } from './fourier.js';
import { benchCells, benchLarge, benchSubbands } from './large.js';
import { NUMPY_BENCHMARKS } from './numpy.js';
import { benchPlugins } from './plugins.js';
import { benchStart } from './start.js';
import { benchMemory, benchWorkers } from './sweep.js';

const BENCHMARKS: Record<string, (drops: number) => Promise<void>> = {
  ...NUMPY_BENCHMARKS,
  workers: benchWorkers,
  memory: benchMemory,
  large: benchLarge,
  subbands: benchSubbands,
  cells: benchCells,
  fourier: benchFourier,
  plugins: benchPlugins,
  start: benchStart,
  round: async () => (await import('./round.js')).benchRound(),
  clock: benchClock,
};

async function run(names: string[], { drops }: { drops: number }): Promise<void> {
  console.log(`${cpus()[0]?.model.trim() ?? 'Unknown processor'}, Node.js ${process.versions.node}`);
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
    console.log(`\n== ${name}`);
    try {
      await BENCHMARKS[name](drops);
    } catch (error) {
      console.error(messageOf(error));
      process.exitCode = 1;
    }
  }
}

await new Command('npm run bench --')
  .description('Time the emulator, each part beside a baseline from the same run.')
  .addArgument(new Argument('[NAME...]', 'the benchmarks to run, all by default').choices(Object.keys(BENCHMARKS)))
  .option('--drops <N>', "drops of the paper's sweep; the others follow in proportion", integer(1), 1000)
  .action(run)
  .parseAsync();
