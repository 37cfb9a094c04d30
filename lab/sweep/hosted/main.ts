// The process of a sweep that a medium's API has started. It ends with the medium.
import { once } from 'node:events';
import { constants, getPriority, setPriority } from 'node:os';
import type { SweepRequest } from '../../../services/medium/sweeps/shapes.js';
import type { SweepNews } from '../../../services/medium/sweeps/types.js';
import { InputError, messageOf } from '../../../shared/errors.js';
import { loadPlugins, type PluginFile } from '../../../shared/files/plugins/index.js';
import { parseVary } from '../plan/points.js';
import { hostSweep } from '../run.js';
import type { PointSoFar, SweepOptions } from '../types.js';
import type { HostedSweep } from './sweeper.js';

const PROGRESS_EVERY_MS = 200;

const changed = new Map<number, PointSoFar>();
let remainingMs: number | undefined;

function tell(news: SweepNews): void {
  process.send?.(news);
}

function tellProgress(): void {
  if (changed.size === 0) return;
  tell({
    type: 'progress',
    remainingMs,
    points: [...changed].map(([index, point]) => [index, { ...point, sumRates: [...point.sumRates] }]),
  });
  changed.clear();
}

function variedValues(vary: SweepRequest['vary'] = {}): SweepOptions['vary'] {
  const lists = Object.entries(vary).flatMap(([key, values]): [string, unknown[]][] =>
    typeof values === 'string' ? Object.entries(parseVary([`${key}=${values}`])) : [[key, values]],
  );
  return Object.fromEntries(lists);
}

/** A drop that is opened as a run uses the plug-ins as the medium loaded them. */
function checkUnchanged(files: readonly PluginFile[]): void {
  const now = loadPlugins(files.map(({ file }) => file));
  now?.close();
  const edited = files.find(({ hash }, index) => now?.files[index].hash !== hash);
  if (edited) throw new InputError(`The plug-in ${edited.name} has changed. Start the medium again to use it.`);
}

async function compute({ request, dataDir, plugins }: HostedSweep): Promise<SweepNews> {
  checkUnchanged(plugins);
  const result = await hostSweep(
    {
      ...request,
      vary: variedValues(request.vary),
      plugins: plugins.map(({ file }) => file),
      onProgress: (progress) => {
        remainingMs = progress.remainingMs ?? undefined;
      },
    },
    {
      dataDir,
      onPlan: (plan) => tell({ type: 'plan', ...plan }),
      onPoint: (index, point) => changed.set(index, point),
    },
  );
  return { type: 'done', result };
}

process.on('disconnect', () => process.exit()).on('SIGINT', () => {});
// The medium and the nodes of a run come first.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
setInterval(tellProgress, PROGRESS_EVERY_MS);
const [sweep] = await once(process, 'message');
const outcome = await compute(sweep).catch(
  (error): SweepNews => ({
    type: 'failed',
    error: messageOf(error),
    problems: error instanceof InputError ? error.problems : undefined,
  }),
);
tellProgress();
tell(outcome);
