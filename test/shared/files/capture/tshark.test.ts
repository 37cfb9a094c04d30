import { cpSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { viewerArguments } from '../../../../lab/cli/inspect/viewer.js';
import { nodeName } from '../../../../shared/network/protocol/messages.js';
import { PACKAGE_ROOT } from '../../../../shared/package.js';
import { runCli, startProgram } from '../../../support/cli.js';
import { requireProgram } from '../../../support/programs.js';
import { scenarioWith, smallScenario } from '../../network/protocol/runs.js';
import { captureRun, EVENTFUL, readCapture } from './support.js';

const AWKWARD_NAME = `it's "a" $(touch x); \\ é, 1`;
const FAULTS = '_ws.malformed || _ws.expert.severity >= warning || !pbm.ecsi.v1.CaptureEntry';

function fieldArguments(...names: string[]): string[] {
  return ['-T', 'fields', ...names.flatMap((name) => ['-e', /^[A-Z]/.test(name) ? `pbf.ecsi.v1.${name}` : name])];
}

function rowsOf({ status, stdout, stderr }: { status: number | null; stdout: string; stderr: string }): string[][] {
  expect(status, stderr).toBe(0);
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
}

test('tshark shows every message with its nodes, times and named fields', async (context) => {
  requireProgram(context, 'tshark');
  const { path, records } = captureRun(EVENTFUL);
  const fields = [
    '_ws.col.Source',
    '_ws.col.Destination',
    'frame.time_epoch',
    'Transit.arrival_ns',
    'Transit.round',
    'frame.comment',
    'LinkReport.state',
  ];
  const filter = `pbm.ecsi.v1.Transit && !(${FAULTS})`;
  const rows = rowsOf(await runCli(['inspect', path, '--tshark', '--', '-Y', filter, ...fieldArguments(...fields)]));
  expect(rows).toEqual(
    records.map(({ message: { from, to, body }, sentNs, arrivalNs, round, dropped }) => {
      const reports = body.type === 'report' ? [body] : 'reports' in body ? body.reports : [];
      const states = reports.flatMap(({ links }) => links.map(({ state }) => state)).filter(Boolean);
      return [
        nodeName(from),
        nodeName(to),
        (sentNs / 1e9).toFixed(9),
        `${arrivalNs}`,
        `${round}`,
        dropped ? 'dropped' : '',
        states.join(),
      ];
    }),
  );
});

test('a large network has no malformed packet, and its large messages keep their named fields', async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const large =
    'bs.count=16 bs.antennas=64 ue.count=16 ue.antennas=9 ue.streams=2 feedback.interferers=3 pilots.dmrsLength=320';
  const { path, records } = captureRun(scenarioWith(`${large} rounds=1 precoding.csiIterations=2`));
  const filter = `pbf.ecsi.v1.Transit.fragments > 0 || ${FAULTS}`;
  const rows = rowsOf(
    await startProgram(tshark, [
      ...viewerArguments(path),
      '-Y',
      filter,
      ...fieldArguments('Transit.wire_bytes', 'Matrix.rows', '_ws.expert'),
    ]).exited,
  );
  const oversized = records.filter(({ wireBytes }) => wireBytes > 262_144);
  expect(new Set(oversized.map(({ message }) => message.body.type))).toEqual(new Set(['transmission', 'reception']));
  expect(rows).toEqual(
    oversized.map(({ wireBytes, message }) => [
      `${wireBytes}`,
      expect.stringMatching(message.from ? /^64,/ : /^9(,9){15}$/),
      '',
    ]),
  );
});

test('paths with spaces, quotes and shell syntax stay text', async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const { path } = captureRun(smallScenario('rounds=0'), `${AWKWARD_NAME}.pcapng`);
  const folder = dirname(path);
  const { stdout: command } = await runCli(['inspect', path, '--tshark', '--print-command', '--', '-c', '1']);
  const listed = await startProgram('sh', ['-c', command], { cwd: folder }).exited;
  expect(listed.stdout).toMatch(/medium.*bs0 +runStart 3 BSs, 4 UEs/);
  expect(readdirSync(folder)).toHaveLength(1);

  // Wireshark's schema loader takes a backslash for a separator.
  const schema = join(folder, AWKWARD_NAME.replace('\\', ''));
  cpSync(join(PACKAGE_ROOT, 'proto'), schema, { recursive: true });
  const args = [...viewerArguments(path, schema), '-c', '1', ...fieldArguments('RunSettings.bs_antennas')];
  expect(rowsOf(await startProgram(tshark, args).exited)).toEqual([['7']]);
});

test('what tshark has filtered and saved can still be read, with a warning', async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const { path, records } = captureRun(EVENTFUL);
  rowsOf(
    await startProgram(tshark, [...viewerArguments(path), '-Y', 'pbf.ecsi.v1.Transit.dropped', '-w', `${path}.part`])
      .exited,
  );
  const { items, warnings, scenario } = readCapture(`${path}.part`);
  expect([items.length, warnings.length, scenario]).toEqual([
    records.filter(({ dropped }) => dropped).length,
    1,
    EVENTFUL,
  ]);
});

test('a missing viewer is named', async () => {
  const { path } = captureRun(smallScenario('rounds=0'));
  const { status, stderr } = await runCli(['inspect', path, '--wireshark'], { env: { PATH: dirname(path) } });
  expect([status, stderr]).toEqual([1, expect.stringContaining('wireshark is not on the PATH')]);
});
