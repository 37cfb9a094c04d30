import { messageOf } from '../../../shared/errors.js';
import {
  type PreparedScenario,
  prepareScenario,
  type ScenarioInput,
  withValue,
} from '../../../shared/files/scenario/index.js';
import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { Service } from './service.js';

/** Replicas start one after another. When none has attached for this long, they count as complete. */
const SETTLE_MS = 5000;

/** Runs the scenario again, with all the BSs and UEs, whenever more have attached than it has run with. */
export function growWithNodes(
  { medium, log }: Service,
  input: ScenarioInput,
  { scenario, plugins }: PreparedScenario,
): void {
  const largest = { bs: scenario.bs.count, ue: scenario.ue.count };

  async function grow(): Promise<void> {
    const [bs, ue] = ['bs', 'ue'].map((role) => medium.nodes().filter((node) => node.role === role).length);
    if (bs < scenario.bs.count || ue < scenario.ue.count || (bs <= largest.bs && ue <= largest.ue)) return;
    Object.assign(largest, { bs, ue });
    const network = `${counted(bs, 'BS')} and ${counted(ue, 'UE')}`;
    try {
      const { id } = medium.submit(
        await prepareScenario(withValue(withValue(input, 'bs.count', bs), 'ue.count', ue), { plugins }),
      );
      log.info({ run: id }, `${network} have attached, so the scenario runs again with all of them`);
    } catch (error) {
      log.warn(
        `${network} have attached, but the scenario cannot grow to that, so the spare ones idle. ${messageOf(error)}`,
      );
    }
  }

  const settled = setTimeout(grow, SETTLE_MS).unref();
  medium.on('nodes', () => settled.refresh());
}
