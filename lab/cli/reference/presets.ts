import path from 'node:path';
import { listPresets, type Preset, presetPath } from '../../../shared/files/scenario/source/presets.js';
import { alignColumns } from '../../../shared/text-table.js';

export function presets(): (Preset & { file: string })[] {
  return listPresets().map((preset) => ({ ...preset, file: presetPath(preset.name) }));
}

export function formatPresets(): string {
  const rows = presets().map(({ name, description }) => [name, description]);
  return [
    ...alignColumns(rows, 2),
    '',
    'A name stands for a file, as in "ecsi run fibre" or "ecsi validate fibre".',
    `To start your own, copy one from ${path.dirname(presetPath('paper'))}`,
  ].join('\n');
}
