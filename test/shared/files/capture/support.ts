import { join } from 'node:path';
import { type CaptureItem, CaptureReader } from '../../../../shared/files/capture/reader.js';
import { openCapture } from '../../../../shared/files/capture/writer.js';
import type { Scenario } from '../../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { LOSSY, type RecordedRun, recordRun, smallScenario } from '../../network/protocol/runs.js';

/** Delay, loss, differential reports and weights. */
export const EVENTFUL: Scenario = smallScenario(`${LOSSY} feedback.differential=true precoding.weighted=true`);

/** Its first transmissions and receptions take several packets each. */
export const LARGE: Scenario = smallScenario('rounds=1 bs.antennas=16 pilots.csiRsLength=2048');

export function captureRun(scenario: Scenario, name = 'run.pcapng'): RecordedRun & { path: string } {
  const path = join(scratchFolder(), name);
  const capture = openCapture(path, { scenario });
  const run = recordRun(scenario, capture);
  capture.close(run.result.scenario);
  return { ...run, path };
}

export function readCapture(path: string): { items: CaptureItem[]; warnings: string[]; scenario: Scenario } {
  const reader = new CaptureReader(path);
  return { items: [...reader], warnings: reader.warnings, scenario: reader.scenario };
}
