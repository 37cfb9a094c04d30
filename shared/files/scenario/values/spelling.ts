/** The form in which names are compared: `ECSI_IC` is `ecsi-ic`, and `latency_ms` is `latencyMs`. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Pd}\p{Cf}−"'‘’“”„]/gu, '');
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** How far one part of a dotted name is from another, or Infinity if they have nothing to do with each other. */
function partDistance(typed: string, known: string): number {
  const edits = editDistance(typed, known);
  if (edits <= Math.max(1, Math.floor(known.length / 3))) return edits;
  // A missing or different unit, as in `latency` or `speedMps`, or a longer name, as in `numBeams`.
  const stem = known.replace(/(?<=.{4})(dbm|db|ms|kmh|mbps|ghz|deg|m)$/, '');
  const related = (typed.length > 3 && known.includes(typed)) || (stem.length > 3 && typed.includes(stem));
  return related ? 2.5 : Infinity;
}

function nameDistance(typed: string, known: string): number {
  const [typedName, typedSection = ''] = typed.split('.').reverse();
  const [knownName, knownSection = ''] = known.split('.').reverse();
  const wrongSection = 3;
  const byParts = partDistance(typedName, knownName) + Math.min(partDistance(typedSection, knownSection), wrongSection);
  const whole = editDistance(typed.replaceAll('.', ''), known.replaceAll('.', ''));
  return Math.min(byParts, whole <= Math.min(2, known.length / 4) ? whole : Infinity);
}

/** The known names that a mistyped one most likely stands for: none, one, or several that are equally near. */
export function nearestNames(typed: string, known: readonly string[]): string[] {
  const folded = fold(typed.slice(0, 64));
  const distances = known.map((name) => nameDistance(folded, fold(name)));
  const best = Math.min(...distances);
  const depth = (name: string): number => name.split('.').length;
  return best === Infinity ? [] : known.filter((_, i) => distances[i] === best).sort((a, b) => depth(a) - depth(b));
}
