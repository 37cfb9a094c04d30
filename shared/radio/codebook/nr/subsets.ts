// The standard's numbering of the subsets of {0, …, n − 1}.

/** Pascal's triangle, up to the 19 delay taps that a layer can choose from. */
const TRIANGLE: number[][] = [[1]];
for (let n = 1; n < 20; n++) {
  TRIANGLE.push(Array.from({ length: n + 1 }, (_, k) => (TRIANGLE[n - 1][k - 1] ?? 0) + (TRIANGLE[n - 1][k] ?? 0)));
}

export function binomial(n: number, k: number): number {
  return k > n ? 0 : TRIANGLE[n][k];
}

/** Σj C(n − 1 − s[j], k − j) for the k ascending members s. */
export function subsetIndex(members: readonly number[], n: number): number {
  return members.reduce((index, member, j) => index + binomial(n - 1 - member, members.length - j), 0);
}

export function subsetMembers(index: number, n: number, k: number): number[] {
  const members: number[] = [];
  for (let s = 0, rest = index; members.length < k; s++) {
    const step = binomial(n - 1 - s, k - members.length);
    if (step > rest) continue;
    members.push(s);
    rest -= step;
  }
  return members;
}

/** The places of the `count` largest values, largest first. The earlier wins a tie. */
export function largest(values: ArrayLike<number>, count: number): number[] {
  const places: number[] = [];
  for (let i = 0; i < values.length; i++) {
    let at = places.length;
    for (; at > 0 && values[places[at - 1]] < values[i]; at--) if (at < count) places[at] = places[at - 1];
    if (at < count) places[at] = i;
  }
  return places;
}

export function ascending(values: number[]): number[] {
  return values.sort((a, b) => a - b);
}
