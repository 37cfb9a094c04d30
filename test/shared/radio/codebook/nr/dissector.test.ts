import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../../../shared/package.js';
import { nrCodebook } from '../../../../../shared/radio/codebook/nr/index.js';
import { scratchFolder, startProgram } from '../../../../support/cli.js';
import { requireProgram } from '../../../../support/programs.js';
import { CASES, configOf, fromText } from './support.js';

const READER = `
local Bits = dofile("bits.lua")
local readers = loadfile("nr.lua")(Bits)
local function show(codebook, payload, format)
  local bits = Bits.new(payload)
  print("beams " .. table.concat(select(2, readers[codebook](bits, format)), " "))
  for _, f in ipairs(bits.fields) do
    local cells = { f.name, f.section, f.subband or "", f.row or "", f.polarization or "", f.beam or "", f.tap or "" }
    print(table.concat(cells, "|") .. "|" .. f.offset .. "|" .. f.code)
  end
end`;

test("Wireshark's dissector reads all 41 cases as the codebooks do", async (context) => {
  const tshark = requireProgram(context, 'tshark');
  const [calls, expected] = [[READER], []];
  for (const { config, bits, indices } of CASES) {
    const { codebook, columns, rows, subbands, maxRank, ...nr } = configOf(config);
    const { bytes, bitCount } = fromText(bits + '1'.repeat(indices.rank * (8 + 3 * subbands)));
    const shape = { kind: 'csi', panel: { polarizations: 2, columns, rows }, subbands, maxRows: maxRank, unit: 1 };
    const { beams, fields } = nrCodebook(codebook)({ nr, normBits: 8 }, shape).describe(
      { payload: bytes, bitCount },
      indices.rank,
    );
    expected.push(
      `beams ${beams.join(' ')}`,
      ...fields.map((f) =>
        [f.name, f.section, f.subband, f.row, f.polarization, f.beam, f.tap, f.bitOffset, f.code].join('|'),
      ),
    );
    calls.push(`show("${codebook}", string.char(${bytes}), {
      panel_columns = ${columns}, panel_rows = ${rows}, subbands = ${subbands}, max_rank = ${maxRank}, norm_bits = 8, unit = 1,
      nr_beams = ${nr.beams}, phases = ${nr.phases}, subband_amplitude = ${nr.subbandAmplitude},
      combination = ${nr.combination}, per_subband = ${nr.precodersPerSubband} })`);
  }
  const script = join(scratchFolder(), 'cases.lua');
  writeFileSync(script, [...calls, 'os.exit(0)'].join('\n'));
  const cwd = join(PACKAGE_ROOT, 'proto', 'wireshark');
  const { stdout, stderr } = await startProgram(tshark, ['-X', `lua_script:${script}`, '-r', script], { cwd }).exited;
  expect(stdout.trimEnd().split('\n'), stderr).toEqual(expected);
});
