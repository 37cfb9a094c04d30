import { type Command, Option } from 'commander';
import type { SweepOptions } from '../../sweep/index.js';
import { integer, jsonOption, repeated, scenarioInput, setOption } from '../options.js';

interface SweepFlags extends Pick<SweepOptions, 'drops' | 'workers' | 'lastRounds' | 'queue' | 'out' | 'overwrite'> {
  set?: string[];
  vary?: string[];
  json?: boolean;
}

const EXAMPLES = `
Examples:
  ecsi sweep --vary scheme=csi-sc,csi-ic,ecsi-sc,ecsi-ic --drops 200
  ecsi sweep --vary feedback.beams=4,8,16 --vary scheme=ecsi-sc,ecsi-ic --drops 1000 --out out/beams
  ecsi sweep --vary feedback.amplitudeBits,feedback.phaseBits=2,3,4
  ecsi sweep --set ue.speedKmh=3 --set rounds=80 --last-rounds 20 --vary backhaul.latencyMs=0,5,10,20`;

async function sweep(file: string | undefined, { set, vary = [], json, ...flags }: SweepFlags): Promise<void> {
  const { runSweep } = await import('../../sweep/index.js');
  const { parseVary } = await import('../../sweep/plan/points.js');
  const { showProgress } = await import('../../sweep/progress-view.js');
  const { formatSweepTable } = await import('../../sweep/report/table.js');
  const varied = parseVary(vary);
  const scenario = await scenarioInput(file, set);
  const view = showProgress(process.stderr);
  const interruption = new AbortController();
  const { signal } = interruption;
  process.once('SIGINT', () => interruption.abort()).once('SIGTERM', () => interruption.abort());
  try {
    const hooks = { onProgress: view.update, onNotice: view.notice, signal };
    // An empty ECSI_QUEUE counts as unset.
    const queue = flags.queue || undefined;
    const result = await runSweep({ ...flags, ...hooks, queue, scenario, vary: varied });
    process.stdout.write(json ? `${JSON.stringify(result, null, 2)}\n` : formatSweepTable(result));
    if (flags.out !== undefined) view.notice(`Results and plots are in ${flags.out}`);
  } catch (error) {
    if (!signal.aborted) throw error;
    view.notice(
      flags.out ? 'Stopped. The same command resumes the sweep.' : 'Stopped. With --out, a sweep can resume.',
    );
    process.exitCode = 130;
  } finally {
    view.close();
  }
}

export function register(program: Command): void {
  program
    .command('sweep')
    .description('average many drops at every combination of the varied keys')
    .argument('[SCENARIO]', "a YAML or JSON file (default: the paper's scenario)")
    .addOption(setOption())
    .option('--vary <KEY=A,B,C>', 'values of a key to compare; repeat it to combine keys', repeated)
    .option('--drops <N>', 'drops at each point (default: 100, or all of a channel file that has fewer)', integer(1))
    .option('--last-rounds <N>', 'average over this many final rounds (default: 1)', integer(1))
    .option('--workers <N>', 'threads on this machine (default: one per core)', integer(1))
    .addOption(new Option('--queue <URL>', 'let "ecsi worker" processes compute, through redis://…').env('ECSI_QUEUE'))
    .option('--out <DIR>', 'write JSON, CSV and plots there, and resume from what is there')
    .option('--overwrite', 'discard the sweep that --out holds and start afresh')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(sweep);
}
