import { type Command, Option } from 'commander';
import { tuneForSweeps } from '../../../shared/network/transport/tuning.js';
import type { SweepOptions, SweepResult } from '../../sweep/index.js';
import { integer, jsonOption, repeated, scenarioInput, setOption } from '../options.js';
import { type PluginFlags, pluginOption, pluginPaths } from '../plugins.js';

interface SweepFlags
  extends PluginFlags,
    Pick<SweepOptions, 'drops' | 'workers' | 'lastRounds' | 'queue' | 'out' | 'overwrite'> {
  set?: string[];
  vary?: string[];
  baseline?: string[];
  json?: boolean;
}

const EXAMPLES = `
Examples:
  ecsi sweep --vary scheme=csi-sc,csi-ic,ecsi-sc,ecsi-ic --baseline scheme=csi-sc --drops 200
  ecsi sweep --vary feedback.beams=4,8,16 --vary scheme=ecsi-sc,ecsi-ic --drops 1000 --out out/schemes
  ecsi sweep --vary feedback.amplitudeBits,feedback.phaseBits=2,3,4
  ecsi sweep --set ue.speedKmh=3 --set rounds=80 --last-rounds 20 --vary backhaul.latencyMs=0:5:20
  ecsi sweep --vary precoding.design=mmse,zero-forcing --baseline precoding.design=mmse`;

async function sweep(file: string | undefined, given: SweepFlags): Promise<void> {
  const { set, vary = [], baseline, json, drops, workers, lastRounds, out, overwrite } = given;
  const { runSweep, UnsavedSweepError } = await import('../../sweep/index.js');
  const { parseBaseline, parseVary } = await import('../../sweep/plan/points.js');
  const { showProgress } = await import('../../sweep/progress-view.js');
  const { formatSweepTable } = await import('../../sweep/report/table.js');
  tuneForSweeps();
  const points = { vary: parseVary(vary), baseline: baseline && parseBaseline(baseline) };
  const scenario = await scenarioInput(file, set);
  const view = showProgress(process.stderr);
  const interruption = new AbortController();
  const { signal } = interruption;
  process.once('SIGINT', () => interruption.abort()).once('SIGTERM', () => interruption.abort());
  const print = (result: SweepResult): void => {
    process.stdout.write(json ? `${JSON.stringify(result, null, 2)}\n` : formatSweepTable(result));
  };
  try {
    const hooks = { onProgress: view.update, onNotice: view.notice, signal };
    // An empty ECSI_QUEUE counts as unset.
    const queue = given.queue || undefined;
    const flags = { drops, workers, lastRounds, out, overwrite, queue, plugins: pluginPaths(given) };
    print(await runSweep({ ...flags, ...hooks, ...points, scenario }));
    if (out !== undefined) view.notice(`Results and plots are in ${out}`);
  } catch (error) {
    if (error instanceof UnsavedSweepError) print(error.result);
    if (!signal.aborted) throw error;
    view.notice(out ? 'Stopped. The same command resumes the sweep.' : 'Stopped. With --out, a sweep can resume.');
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
    .option('--vary <KEY=A,B,C>', 'values to compare, or START:STEP:END; repeat it to combine keys', repeated)
    .option('--baseline <KEY=VALUE>', 'compare each point, drop by drop, with the one that has this value', repeated)
    .addOption(pluginOption())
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
