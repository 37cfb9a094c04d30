import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findMessage, messageAsJson } from '../../../../lab/cli/inspect/message.js';
import { viewerArguments } from '../../../../lab/cli/inspect/viewer.js';
import { CaptureReader } from '../../../../shared/files/capture/reader.js';
import { runCli, scratchFolder, startProgram } from '../../../support/cli.js';
import { requireProgram } from '../../../support/programs.js';
import { scenarioWith, smallScenario } from '../../network/protocol/runs.js';
import { captureRun, readCapture } from './support.js';

const PLACES = ['subband', 'row', 'polarization', 'beam', 'tap', 'stream', 'antenna'];

/** The lines that tshark should print for a message, from what `inspect --json` gives. */
function expectedLines({ reports }) {
  const line = (field) => {
    const places = PLACES.flatMap((name) => (field[name] === undefined ? [] : `${name} ${field[name]}`));
    const where = [field.section ?? [], places, `bits ${field.bitOffset}+${field.bits}`].flat().join(', ');
    return `${field.name}: ${field.bits === 64 ? field.value.toPrecision(6) : field.code} (${where})`;
  };
  return reports.flatMap(({ ue, round, kind, links, weights = [], combiners, outside }) => [
    `Report of UE: ${ue}`,
    `Round: ${round}`,
    `Kind: ${kind}`,
    ...links.flatMap(({ bs, bits, fields, beams, pmi, differential }) => [
      `Link from BS: ${bs}`,
      ...(differential ? [`Makes state: ${differential.state}`, `Builds on state: ${differential.base}`] : []),
      `[Bits: ${bits}]`,
      `[Rank: ${pmi?.rank ?? fields.at(-1).row + 1}]`,
      ...(pmi ? beams : fields.filter(({ name }) => name === 'column').map(({ beam }) => beam)).map(
        (beam) => `[beam: ${beam}]`,
      ),
      ...fields.map(line),
    ]),
    ...weights.map((weight) => line({ name: 'weight', ...weight })),
    ...(combiners ? ['Combiners'] : []),
    ...(combiners?.fields ?? []).map(({ row, beam, ...field }) => line({ ...field, stream: row, antenna: beam })),
    ...(outside ? [`Links left out: ${outside.code} (a norm)`] : []),
  ]);
}

/** The dissector's lines of each frame, and the numbers that their meanings start with. */
function printedFrames(text) {
  return text.split(/^(?=Frame \d+)/m).map((frame) => {
    const lines = frame.split('ECSI reports\n')[1].trim().split(/\n\s*/);
    return {
      frame: Number(/\d+/.exec(frame)[0]),
      values: lines.map((line) => Number(/: \d+, ([\d.e+-]+)°? \(/.exec(line)?.[1])).filter(Number.isFinite),
      lines: lines
        .filter((line) => !line.startsWith('[Codebook'))
        .map((line) => line.replace(/(: \d+), [^(]*\(/, '$1 ('))
        .map((line) =>
          line.replace(/^(real|imaginary): (\S+)/, (_, name, value) => `${name}: ${(+value).toPrecision(6)}`),
        ),
    };
  });
}

const LEVELS = /^(norm|amplitude|phase|gain|i1,4|i2.*)$/;

function expectedValues({ reports }) {
  const levels = ({ fields }) => fields.filter(({ name }) => LEVELS.test(name));
  return reports
    .flatMap(({ links, weights = [], combiners, outside = [] }) => [
      ...links.flatMap(levels),
      ...weights,
      ...(combiners ? levels(combiners) : []),
      ...[outside].flat(),
    ])
    .map(({ value }) => value);
}

function inspected(path, frame) {
  const capture = new CaptureReader(path);
  try {
    return JSON.parse(JSON.stringify(messageAsJson(findMessage(capture, frame), capture, false)));
  } finally {
    capture.close();
  }
}

const onPanel = (columns, rows, keys) =>
  `channel.model=umi layout.sites=1 layout.uesPerSector=1 ue.antennas=4 feedback.interferers=1 bs.array.polarizations=2 bs.array.columns=${columns} bs.array.rows=${rows} ${keys}`;

const CASES = [
  'bs.count=2 ue.count=2 feedback.differential=true precoding.weighted=true feedback.amplitudeBits=3 feedback.phaseBits=5',
  'bs.count=2 ue.count=2 bs.antennas=4 band.subbands=2 feedback.lossless=true architecture=centralized',
  onPanel(3, 2, 'band.subbands=3 ue.streams=auto precoding.weighted=true'),
  onPanel(4, 2, 'band.subbands=3 feedback.codebook=type1 ue.streams=2 feedback.rank=3'),
  onPanel(4, 1, 'band.subbands=3 feedback.codebook=type2 ue.streams=1'),
  onPanel(4, 2, 'band.subbands=9 feedback.codebook=etype2 ue.streams=auto'),
  'bs.count=2 ue.count=2 scheme=tracked-ic ue.streams=auto',
  'bs.count=2 ue.count=2 bs.antennas=4 ue.antennas=2 scheme=tracked-sc feedback.lossless=true',
  onPanel(3, 2, 'band.subbands=3 scheme=tracked-ic'),
];

test.for(CASES)('the dissector names the fields that inspect does, with %s', async (settings, context) => {
  const tshark = requireProgram(context, 'tshark');
  const { path } = captureRun(scenarioWith(`rounds=1 precoding.csiIterations=2 ${settings}`));
  const { stdout, stderr } = await startProgram(tshark, [...viewerArguments(path), '-O', 'ecsi', '-Y', 'ecsi']).exited;
  expect(stderr).not.toMatch(/lua/i);
  const frames = printedFrames(stdout);
  const withReports = readCapture(path).items.filter(
    ({ message }) => message?.body.links ?? message?.body.reports?.length,
  );
  expect(frames.map(({ frame }) => frame)).toEqual(withReports.map(({ frame }) => frame));
  for (const { frame, lines, values } of frames) {
    const message = inspected(path, frame);
    expect(lines).toEqual(expectedLines(message));
    const wanted = expectedValues(message);
    expect(values).toHaveLength(wanted.length);
    expect(values.filter((value, i) => Math.abs(value - wanted[i]) > 6e-4 * wanted[i])).toEqual([]);
  }
});

test('once installed, tshark alone filters on a beam, and inspect still works', async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const { path } = captureRun(smallScenario('rounds=1'));
  const env = { HOME: join(scratchFolder(), `it's "é"`) };
  expect((await runCli(['dissector', '--install'], { env })).status).toBe(0);
  const { frame } = readCapture(path).items.find(({ message }) => message?.body.type === 'report');
  const [{ ue, links }] = JSON.parse(
    (await runCli(['inspect', path, '--message', `${frame}`, '--json'])).stdout,
  ).reports;
  const filter = [
    '-Y',
    `ecsi.beam == ${links[0].beams[0]}`,
    '-T',
    'fields',
    '-e',
    'frame.number',
    '-e',
    'ecsi.ue',
    '-e',
    'ecsi.beam',
  ];
  const first = `${frame}\t${ue}\t${links.flatMap(({ beams }) => beams)}`;
  for (const { stdout, stderr } of [
    await startProgram(tshark, ['-r', path, ...filter], { env }).exited,
    await runCli(['inspect', path, '--tshark', '--', ...filter], { env }),
  ]) {
    expect([stdout.split('\n')[0], stderr]).toEqual([first, expect.not.stringMatching(/lua/i)]);
  }
});

test("installing keeps another's file of that name", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'ecsi.lua'), '-- mine');
  const { status, stderr } = await runCli(['dissector', '--plugins-dir', folder]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('ecsi did not write it')]);
  expect(readFileSync(join(folder, 'ecsi.lua'), 'utf8')).toBe('-- mine');
});

test('a report whose runStart was filtered away is marked, not guessed at', async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const { path } = captureRun(smallScenario('rounds=0'));
  await startProgram(tshark, [...viewerArguments(path), '-Y', 'ecsi.ue == 1', '-w', `${path}.part`]).exited;
  const fields = ['-c', '1', '-T', 'fields', '-e', 'ecsi.ue', '-e', 'ecsi.beam', '-e', '_ws.expert.message'];
  const { stdout } = await startProgram(tshark, [...viewerArguments(`${path}.part`), ...fields]).exited;
  expect(stdout).toMatch(/^1\t\tNo runStart comes before this report/);
});
