import { alignColumns, wrapped } from '../../../shared/text-table.js';
import { countVerdicts, formatMeasured, VERDICT_RULE } from '../analysis/claims.js';
import type { Claim, Finding, ReproduceResult } from '../types.js';

const VERDICT_WIDTH = 'consistent  '.length;

/** Two lines for each claim, since one would not fit a terminal. */
function claimLines(claim: Claim): string[] {
  const { value, interval, gap } = formatMeasured(claim);
  const measured = claim.measured.interval ? `${value} (${interval})` : value;
  return [
    `  ${claim.verdict.padEnd(VERDICT_WIDTH)}${claim.quantity}`,
    `  ${' '.repeat(VERDICT_WIDTH)}  ${measured}; paper: ${claim.paper}${gap && `; gap: ${gap}`}`,
  ];
}

function findingLines({ title, table: { header, rows } }: Finding): string[] {
  return [title, ...alignColumns([header, ...rows.map((row) => row.map(String))], 2).map((line) => `  ${line}`)];
}

/** The report's tables, for a terminal. */
export function formatSummary({ experiments }: ReproduceResult): string {
  const allClaims = experiments.flatMap(({ claims }) => claims);
  const paragraphs = experiments.flatMap(({ description, claims, findings }) => [
    ...findings.map(findingLines),
    ...(claims.length > 0 ? [[description, ...claims.flatMap(claimLines)]] : []),
  ]);
  if (allClaims.length > 0)
    paragraphs.push([`${countVerdicts(allClaims)} In brackets are 95 % intervals.`, ...wrapped(VERDICT_RULE)]);
  return paragraphs.map((lines) => `${lines.join('\n')}\n`).join('\n');
}
