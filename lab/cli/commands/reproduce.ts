import path from 'node:path';
import { type Command, Option } from 'commander';
import { tuneForSweeps } from '../../../shared/network/transport/tuning.js';
import type { ReproduceOptions } from '../../figures/index.js';
import { integer, jsonOption } from '../options.js';

interface ReproduceFlags extends Pick<ReproduceOptions, 'drops' | 'workers' | 'queue'> {
  out: string;
  json?: boolean;
}

const HELP = `
Figures, with their default drops:
  rounds           sum rate over rounds
  cdf              distribution of stream rates
  error            effective-channel error over SNR, drawn and analytic
  beams            sum rate over reported beams, L
  antennas         sum rate over BS antennas, M
  ues              sum rate over the number of UEs, K
  quantization     sum rate over quantization bits
  spread           sum rate over angular spread
  bits             sum rate against feedback bits
  paper            the nine above (1000)
  latency-map      the best network for each latency and speed (20)
  tracking-limits  tracked CSI with a wrong Doppler, loss or sparse CSI-RS (20)
  latency          those two, and the paper's schemes over latency and loss (200)
  tracking-urban   tracked CSI in urban cells (4)
  beyond           differential ECSI, weights, joint transmission and tracked CSI (200)
  calibration      the TR 38.901 channel against 3GPP's calibration curves (20)
  nr               ECSI on NR's codebooks, against a report that knows the interference (5)
  all              everything

Examples:
  ecsi reproduce
  ecsi reproduce rounds cdf --drops 100
  ecsi reproduce latency --out out/latency`;

async function run(figures: string[], { json, ...flags }: ReproduceFlags): Promise<void> {
  const { formatSummary, REPORT_FILE, reproduce } = await import('../../figures/index.js');
  const { showProgress } = await import('../../sweep/progress-view.js');
  tuneForSweeps();
  let view = showProgress(process.stderr);
  const interruption = new AbortController();
  const { signal } = interruption;
  process.once('SIGINT', () => interruption.abort()).once('SIGTERM', () => interruption.abort());
  try {
    const result = await reproduce({
      ...flags,
      figures,
      queue: flags.queue || undefined,
      signal,
      onNotice: (message) => view.notice(message),
      onProgress(progress) {
        view.update(progress);
        // The next step's clock starts again from zero.
        if (progress.doneDrops === progress.totalDrops) view = showProgress(process.stderr);
      },
    });
    process.stdout.write(json ? `${JSON.stringify(result, null, 2)}\n` : formatSummary(result));
    view.notice(`The report is ${path.join(flags.out, REPORT_FILE)}, with the figures and their CSV files beside it.`);
  } catch (error) {
    if (!signal.aborted) throw error;
    view.notice('Stopped. The same command resumes.');
    process.exitCode = 130;
  } finally {
    view.close();
  }
}

export function register(program: Command): void {
  program
    .command('reproduce')
    .description("redraw the paper's figures and test its claims, or run the project's own experiments")
    .argument('[FIGURE...]', 'names from the list below (default: paper)')
    .option('--drops <N>', 'drops at each point (default: see below)', integer(1, 100_000))
    .option('--workers <N>', 'threads on this machine (default: one per core)', integer(1))
    .addOption(new Option('--queue <URL>', 'let "ecsi worker" processes compute, through redis://…').env('ECSI_QUEUE'))
    .option('--out <DIR>', 'write the report and the figures there, and resume from what is there', 'out/reproduce')
    .addOption(jsonOption())
    .addHelpText('after', HELP)
    .action(run);
}
