import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../../support/cli.js';

const SMALL = 'layout.sites=1 layout.uesPerSector=1 band.subbands=5 rounds=2 ue.streams=auto architecture=centralized';

test('an NR run is the same across processes, and inspect accounts for its every bit', {
  timeout: 120_000,
}, async () => {
  const cwd = scratchFolder();
  const ecsi = async (line) => {
    const { status, stdout, stderr } = await runCli(line.split(' '), { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const run = `run urban-nr --set ${SMALL.replaceAll(' ', ' --set ')} --json --capture`;
  const { rounds } = JSON.parse(await ecsi(`${run} one.pcapng --in-process`));
  expect(JSON.parse(await ecsi(`${run} many.pcapng --count 3`)).rounds).toEqual(rounds);
  expect(readFileSync(join(cwd, 'one.pcapng')).equals(readFileSync(join(cwd, 'many.pcapng')))).toBe(true);

  const { messages } = JSON.parse(await ecsi('inspect one.pcapng --link uplink --json'));
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  expect(sum(messages.map(({ payloadBits }) => payloadBits))).toBe(sum(rounds.map(({ feedbackBits }) => feedbackBits)));

  const { frame, payloadBits } = messages.at(-1);
  const text = await ecsi(`inspect one.pcapng --message ${frame}`);
  const links = text.split('Link from ').slice(1);
  const spelled = links.map((link) =>
    [...link.matchAll(/ ([01]+) +\d+ {2}[a-z].*$/gm)].map(([, bits]) => bits).join(''),
  );
  expect(spelled.join('')).toHaveLength(payloadBits);
  for (const [index, link] of links.entries()) {
    const hex = link.split('\n\n')[0].replace(/^.*|\s/g, '');
    const sent = [...hex].map((digit) => Number.parseInt(digit, 16).toString(2).padStart(4, '0')).join('');
    expect(sent.slice(0, spelled[index].length)).toBe(spelled[index]);
    expect(link.match(/#/g)).toHaveLength(4);
    expect(link).toMatch(/Amplitudes of layer 0 over delay taps:[^A]* 1\.00/);
  }
});
