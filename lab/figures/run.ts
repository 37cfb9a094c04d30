import { measure, type SweepSettings } from './analysis/measure.js';
import { chooseExperiments } from './catalogue.js';
import { openOutputFolder, reproductionOf } from './output/files.js';
import { formatDrops } from './output/format.js';
import type { Experiment, ExperimentResult, ReproduceResult } from './types.js';

export interface ReproduceOptions extends Omit<SweepSettings, 'checkpoint'> {
  /** Figures and groups by name. The default is `paper`. */
  figures?: readonly string[];
  /** By default each figure has its own number, which is 1,000 for the paper's. */
  drops?: number;
  /**
   * A folder for the figures, the report and the checkpoint. Drops found there are not computed again, and figures
   * found there stay in the report.
   */
  out?: string;
}

/** Neighbours that can share a sweep, and with it their common points. */
function stagesOf(experiments: readonly Experiment[]): Experiment[][] {
  const stages: Experiment[][] = [];
  for (const experiment of experiments) {
    const stage = stages.at(-1);
    const shares = (['defaultDrops', 'lastRounds', 'preset'] as const).every(
      (key) => stage?.[0][key] === experiment[key],
    );
    if (stage && shares) stage.push(experiment);
    else stages.push([experiment]);
  }
  return stages;
}

/** Computes the figures, and tests the paper's claims about them. With `out`, each stage's files are written as it ends. */
export async function reproduce({
  figures = [],
  drops,
  out,
  ...settings
}: ReproduceOptions = {}): Promise<ReproduceResult> {
  const stages = stagesOf(chooseExperiments(figures));
  const folder = out === undefined ? undefined : await openOutputFolder(out, (message) => settings.onNotice?.(message));
  const experiments: ExperimentResult[] = [];
  for (const [index, stage] of stages.entries()) {
    const stageDrops = drops ?? stage[0].defaultDrops;
    const step = stages.length > 1 ? `Step ${index + 1} of ${stages.length}: ` : '';
    settings.onNotice?.(`${step}${stage.map(({ name }) => name).join(', ')} (${formatDrops(stageDrops)} a point)`);
    const measurements = await measure(stage, stageDrops, { ...settings, checkpoint: folder?.checkpoint });
    const results: ExperimentResult[] = [];
    for (const experiment of stage) {
      const { figures, claims = [], findings = [] } = await experiment.evaluate(measurements, settings);
      results.push({
        name: experiment.name,
        description: experiment.description,
        drops: stageDrops,
        claims,
        findings,
        figures,
      });
    }
    experiments.push(...results);
    await folder?.add(results);
    settings.signal?.throwIfAborted();
  }
  return reproductionOf(experiments);
}
