import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import type { DecodedMessage, MessageList } from '../../../../services/medium/api/shapes.js';
import { prepareScenario, readScenarioFile } from '../../../../shared/files/scenario/index.js';
import { PACKAGE_ROOT } from '../../../../shared/package.js';
import { scratchFolder, startCli } from '../../../support/cli.js';
import { TOKEN, until, withoutNodes } from '../network/network.js';
import { AUTHORIZED, startApi } from './api.js';

test('a run on a channel file is read and computed in threads, and can be steered and inspected alike', async () => {
  const dataDir = join(PACKAGE_ROOT, 'test/fixtures/vectors');
  const { ask, medium, hostAll, step, finish, attached } = await startApi({ dataDir });
  const prepared = await prepareScenario({
    ...(await readScenarioFile(join(dataDir, 'small.scenario.json'))),
    rounds: 4,
  });
  await until(() => expect(attached()).toHaveLength(7));
  hostAll(prepared, ...attached());
  const { id } = await ask<{ id: string }>('/api/runs?paused=true', prepared.scenario);
  await until(() => expect(medium.run(id).state).toBe('paused'));
  await step(id, 2);
  expect(await ask(`/api/runs/${id}/uplink`, { loss: 0.5 })).toEqual({ round: 2 });
  const result = await finish(id);
  expect(result.overhead.uplink.dropped).toBeGreaterThan(0);
  expect(withoutNodes(result)).toEqual(withoutNodes(runInProcess({ ...prepared, scenario: result.scenario })));

  const { sent } = await ask<MessageList>(`/api/runs/${id}/messages?round=1`);
  const { comparisons } = await ask<DecodedMessage>(
    `/api/runs/${id}/messages/1/${sent.findIndex(({ type }) => type === 'report')}`,
  );
  expect(comparisons[0].errorDb).toBeLessThan(0);
});

test('the API answers, and Stop works, in the middle of a step that takes very long', async () => {
  const tiny = ['bs.count=1', 'ue.count=1', 'rounds=0'].flatMap((key) => ['--set', key]);
  const flags = ['--port', '0', '--count', '9', '--capture-limit', '0', '--out', scratchFolder()];
  const { output } = startCli(['up', ...tiny, ...flags], { env: { ECSI_TOKEN: TOKEN } });
  const url = await until(() => (/(http\S+)\/#token/.exec(output.stdout) as RegExpExecArray)[1]);
  // Far more than a loaded machine needs, and far less than the step.
  const ask = async (path: string, body?: string): Promise<unknown> =>
    (
      await fetch(url + path, {
        method: body && 'POST',
        body,
        headers: AUTHORIZED,
        signal: AbortSignal.timeout(10_000),
      })
    ).json();
  await ask('/api/runs', '{"bs":{"count":9,"antennas":1021},"ue":{"count":4},"rounds":100}');
  for (let sending = false; !sending; await setTimeout(100)) {
    expect(await ask('/healthz')).toEqual({ status: 'ok' });
    sending = ((await ask('/api/runs/2/messages?round=-1')) as MessageList).sent.some(({ from }) => from === 'bs8');
  }
  expect(await ask('/api/runs/2/stop', '{}')).toMatchObject({ state: 'done', partial: true, round: -1 });
});
