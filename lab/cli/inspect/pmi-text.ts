// What a PMI says, drawn in characters.
import type { PmiDescription } from '../../../shared/radio/codebook/codebook.js';
import { alignColumns } from '../../../shared/text-table.js';

function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

function gridLines({ columns, rows, beams }: PmiDescription['grid']): string[] {
  const lines = range(rows).map((row) => {
    const here = beams.filter((beam) => beam.row === row).sort((first, second) => first.column - second.column);
    const marks = range(columns).map((column) => (here.some((beam) => beam.column === column) ? '#' : '·'));
    return `  ${marks.join('')}  ${here.map(({ beam }) => beam).join(' ')}`.trimEnd();
  });
  return [`Beams on the oversampled grid of ${columns} × ${rows}, with their numbers:`, ...lines];
}

function coefficientLines({ grid, coefficients }: PmiDescription, layer: number): string[] {
  if (!coefficients) return [];
  const { over, size, values } = coefficients;
  const rows = [0, 1].flatMap((polarization) =>
    grid.beams.map(({ beam }) => {
      const own = values.filter(
        (each) => each.layer === layer && each.polarization === polarization && each.beam === beam,
      );
      const cells = range(size).map((at) => own.find((each) => each.at === at)?.amplitude.toFixed(2) ?? '·');
      return [`${polarization}`, `${beam}`, ...cells];
    }),
  );
  const lines = alignColumns([['Pol.', 'Beam', ...range(size).map((at) => `${at}`.padStart(4))], ...rows]);
  return [
    '',
    `Amplitudes of layer ${layer} over ${over === 'delays' ? 'delay taps' : over}:`,
    ...lines.map((line) => `  ${line}`),
  ];
}

export function pmiLines(pmi: PmiDescription): string[] {
  const lines = ['', ...gridLines(pmi.grid), ...range(pmi.rank).flatMap((layer) => coefficientLines(pmi, layer)), ''];
  return lines.map((line) => `  ${line}`.trimEnd());
}
