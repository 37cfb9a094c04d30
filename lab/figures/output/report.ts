import { toCsv } from '../../plot/index.js';
import { countVerdicts, formatMeasured, VERDICT_RULE } from '../analysis/claims.js';
import type { ExperimentResult, Figure, Finding, ReproduceResult, Table } from '../types.js';
import { formatDrops } from './format.js';

const STYLE = `
body { font: 15px/1.5 system-ui, Arial, sans-serif; color: #222; background: #fff; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin-bottom: 0.2rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
p, figcaption { max-width: 50rem; }
a { color: #0061a0; }
nav a { margin-right: 0.8rem; }
figure { margin: 1.5rem 0; break-inside: avoid; }
figcaption { color: #555; }
figcaption a { white-space: nowrap; }
img { max-width: 100%; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 0.3rem 0.7rem; border-bottom: 1px solid #e2e2e2; }
th { border-bottom: 2px solid #888; }
.claims :is(th, td):nth-child(n + 4), .finding td { white-space: nowrap; }
.finding :is(th, td):nth-child(n + 3) { text-align: right; }
tr.differs { background: #fdf0e4; }
tr.differs td:last-child { font-weight: bold; color: #9c4200; }
`;

function escapeHtml(text: unknown): string {
  return String(text ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function dataUrl(type: string, text: string): string {
  return `data:${type};base64,${Buffer.from(text).toString('base64')}`;
}

function tableHtml({ header, rows }: Table, kind: 'claims' | 'finding'): string {
  const cells = (tag: string, row: readonly unknown[]): string =>
    row.map((cell) => `<${tag}>${escapeHtml(cell)}</${tag}>`).join('');
  const body = rows.map((row) => `<tr${row.at(-1) === 'differs' ? ' class="differs"' : ''}>${cells('td', row)}</tr>`);
  return `<div class="scroll"><table class="${kind}"><thead><tr>${cells('th', header)}</tr></thead><tbody>
${body.join('\n')}
</tbody></table></div>`;
}

function claimsHtml(experiments: readonly ExperimentResult[]): string {
  const header = ['Figure', 'Quantity', 'Paper', 'Measured', '95 % interval', 'Gap', 'Verdict'];
  const rows = experiments.flatMap(({ name, claims, version }) =>
    claims.map((claim) => {
      const { value, interval, gap } = formatMeasured(claim);
      return [
        version ? `${name} (ecsi ${version})` : name,
        claim.quantity,
        claim.paper,
        value,
        interval,
        gap,
        claim.verdict,
      ];
    }),
  );
  if (rows.length === 0) return '';
  return `<h2 id="claims">The paper's claims</h2>
<p>${countVerdicts(experiments.flatMap(({ claims }) => claims))}
${escapeHtml(VERDICT_RULE)}
Intervals come from a bootstrap over drops, paired across schemes. The paper's data is not public, so only its text can be compared.</p>
${tableHtml({ header, rows }, 'claims')}`;
}

function figureHtml({ name, caption, plot, data }: Figure, svg: string): string {
  const file = escapeHtml(`${name}.csv`);
  return `<figure><img alt="${escapeHtml(plot.title)}" src="${dataUrl('image/svg+xml', svg)}">
<figcaption>${escapeHtml(caption)} <a download="${file}" href="${dataUrl('text/csv', toCsv(data.header, data.rows))}">${file}</a></figcaption></figure>`;
}

function findingHtml({ title, note, table }: Finding): string {
  return `<h3>${escapeHtml(title)}</h3>\n<p>${escapeHtml(note)}</p>\n${tableHtml(table, 'finding')}`;
}

/** One page that needs no other file. `svgs` holds each figure's drawing, by its name. */
export function reportHtml({ experiments, version }: ReproduceResult, svgs: ReadonlyMap<string, string>): string {
  const links = experiments.map(({ name }) => `<a href="#${escapeHtml(name)}">${escapeHtml(name)}</a>`);
  const sections = experiments.map(({ name, description, drops, figures, findings, version: other }) =>
    [
      `<h2 id="${escapeHtml(name)}">${escapeHtml(description)}</h2>`,
      `<p>${formatDrops(drops)}: <code>ecsi reproduce ${escapeHtml(name)} --drops ${escapeHtml(drops)}</code></p>`,
      ...(other ? [`<p>Computed and judged by another build, ${escapeHtml(other)}. That command renews it.</p>`] : []),
      ...findings.map(findingHtml),
      ...figures.map((figure) => figureHtml(figure, svgs.get(figure.name) ?? '')),
    ].join('\n'),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>ECSI results</title>
<style>${STYLE}</style>
</head>
<body>
<h1>ECSI results</h1>
<p>The paper is Gouda, Arvola, Karjalainen, Hakola and Tölli, “Codebook-Based Effective CSI Feedback for Precoding
Design in MIMO Systems”. These results were computed by ecsi-emulator ${escapeHtml(version)}.</p>
<p>A drop is one placement of the UEs with its channels, and all schemes
see the same drops. CSI is conventional feedback, and ECSI reports the channel after the UE's combiner. With SC a UE
reports its serving BS, and with IC the others too. With JT all BSs send every stream.</p>
<nav>${links.join(' ')}</nav>
${claimsHtml(experiments)}
${sections.join('\n')}
</body>
</html>
`;
}
