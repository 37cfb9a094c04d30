import { createRequire } from 'node:module';
import type { TopLevelSpec } from 'vega-lite';
import { writeFileAtomic } from '../../shared/files/write.js';
import { barSpec } from './bar-spec.js';
import { gridSpec, lineSpec } from './line-spec.js';
import { tileSpec } from './tile-spec.js';
import type { Plot } from './types.js';

const FONT_FILES = ['400Regular/Arimo_400Regular.ttf', '700Bold/Arimo_700Bold.ttf'];
const PNG_ZOOM = 2;

/** Without a canvas, Vega takes every letter as 0.8 em wide, which leaves wide blank margins. */
function estimateTextWidth(item: { fontSize?: number; limit?: number }, text: unknown): number {
  let ems = 0;
  for (const letter of String(text ?? '')) {
    if (/[ .,:;'()/ijlft-]/.test(letter)) ems += 0.32;
    else if (/[mwMW%@]|[^\0-\u2000]/u.test(letter)) ems += 0.95;
    else ems += /[A-Z]/.test(letter) ? 0.72 : 0.58;
  }
  return ems * (item.fontSize ?? 11);
}

function specOf(plot: Plot): TopLevelSpec {
  if ('panels' in plot) return barSpec(plot);
  if ('tiles' in plot) return tileSpec(plot);
  return 'plots' in plot ? gridSpec(plot) : lineSpec(plot);
}

export async function renderSvg(plot: Plot): Promise<string> {
  const { compile, parse, textMetrics, View } = await import('./vega.js');
  textMetrics.width = estimateTextWidth;
  const view = new View(parse(compile(specOf(plot)).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** Uses the bundled font alone, so that the picture is the same everywhere, also on a system without fonts. */
export async function renderPng(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js');
  const require = createRequire(import.meta.url);
  const fontFiles = FONT_FILES.map((file) => require.resolve(`@expo-google-fonts/arimo/${file}`));
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: 'Arimo' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_ZOOM } }).render().asPng();
}

/** Writes the plot as `.svg` and `.png`, and returns the SVG. */
export async function writePlot(pathWithoutExtension: string, plot: Plot): Promise<string> {
  const svg = await renderSvg(plot);
  await writeFileAtomic(`${pathWithoutExtension}.svg`, svg);
  await writeFileAtomic(`${pathWithoutExtension}.png`, await renderPng(svg));
  return svg;
}
