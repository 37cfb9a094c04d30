import { InProcessRun } from '../../../../lab/run/in-process.js';
import type { EngineOptions, MessageRecord } from '../../../../shared/files/result/observer.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { applyOverrides, resolveScenario, type Scenario } from '../../../../shared/files/scenario/index.js';
import type { RunSettings } from '../../../../shared/network/protocol/settings.js';

/** Sizes that all differ, so that a swapped pair shows. BS 0 serves UEs 0 and 3. */
const SMALL =
  'rounds=4 bs.count=3 bs.antennas=7 ue.count=4 ue.serving=[0,1,2,0] ue.antennas=5 ue.streams=2 feedback.rank=3 feedback.beams=4 pilots.csiRsLength=9 pilots.dmrsLength=11 precoding.csiIterations=3';

export const LOSSY =
  'backhaul.latencyMs=3 backhaul.jitterMs=2 backhaul.loss=0.2 uplink.loss=0.2 uplink.latencyMs=0.5 rounds=12';

/** `overrides` are KEY=VALUE pairs with spaces between them. */
export function scenarioWith(overrides: string): Scenario {
  return resolveScenario(applyOverrides({}, overrides.split(' ').filter(Boolean)));
}

export function smallScenario(overrides = ''): Scenario {
  return scenarioWith(`${SMALL} ${overrides}`);
}

export interface RecordedRun {
  settings: RunSettings;
  records: MessageRecord[];
  result: RunResult;
}

/** `between` is called after every wave. */
export function recordRun(
  scenario: Scenario,
  options: EngineOptions = {},
  between?: (run: InProcessRun) => void,
): RecordedRun {
  const records: MessageRecord[] = [];
  const onMessage = (record: MessageRecord): void => {
    records.push(record);
    options.onMessage?.(record);
  };
  const run = new InProcessRun({ scenario }, { ...options, onMessage });
  while (run.step()) between?.(run);
  return { settings: run.engine.settings, records, result: run.result() };
}
