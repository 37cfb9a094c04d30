import { measure, nodeCommand, oneCorePrefix, printTable } from './measure.js';

const CODINGS = {
  'built in': ['--set', 'feedback.lossless=true'],
  JavaScript: ['--plugin', 'bench/plugins/raw.mjs', '--set', 'feedback.coding=raw'],
  Python: ['--plugin', 'bench/plugins/raw.py', '--set', 'feedback.coding=raw'],
};

/** A sweep with a coding that sends raw doubles. On one core, the wall time holds that of the Python process too. */
export async function benchPlugins(drops: number): Promise<void> {
  const pin = oneCorePrefix();
  console.log(`ecsi-ic on ${drops} drops with raw doubles, ${pin.length > 0 ? 'pinned to one core' : 'not pinned'}`);
  const wallS: Record<string, number> = {};
  for (const [name, flags] of Object.entries(CODINGS)) {
    const args = ['sweep', '--drops', String(drops), '--workers', '1', ...flags];
    wallS[name] = (await measure([...pin, ...nodeCommand('lab/cli/main.js', args)])).wallS;
  }
  const rows = Object.entries(wallS).map(([name, s]) => [name, s.toFixed(2), (s / wallS.JavaScript).toFixed(2)]);
  printTable([['', 'wall s', 'over JavaScript'], ...rows]);
}
