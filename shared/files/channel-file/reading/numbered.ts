// Variables such as bs0/ue3/H, which a pattern such as bs{bs}/ue{ue}/H makes into one array.
import { canonicalName } from '../formats/catalogue.js';
import { gatheredShape, indexAt, startGathering } from '../formats/gather.js';
import { entryCount } from '../formats/numbers.js';
import { readVariable } from '../formats/open.js';
import type { Container, StoredArray, Variable } from '../types.js';

const PLACEHOLDER = /\{([a-z]\w*)\}/gi;

export function isPattern(name: string): boolean {
  return name.search(PLACEHOLDER) >= 0;
}

/** The numbers in the places of the placeholders, or undefined for a name of another form. */
function numbersIn(name: string, literals: readonly string[]): number[] | undefined {
  const numbers: number[] = [];
  let rest = name;
  for (const [at, literal] of literals.entries()) {
    const digits = at === 0 ? '' : /^\d+/.exec(rest)?.[0];
    if (digits === undefined || !rest.startsWith(literal, digits.length)) return undefined;
    if (at > 0) numbers.push(Number(digits));
    rest = rest.slice(digits.length + literal.length);
  }
  return rest === '' ? numbers : undefined;
}

/** Each placeholder is an axis, in the order of the numbers. Undefined if no variable matches. */
export function gatherNumbered(pattern: string, variables: readonly Variable[]): Variable | undefined {
  if (!isPattern(pattern)) return undefined;
  const pieces = canonicalName(pattern).split(PLACEHOLDER);
  const [literals, placeholders] = [0, 1].map((odd) => pieces.filter((_, at) => at % 2 === odd));
  const matches = variables.flatMap((variable) => {
    const numbers = numbersIn(canonicalName(variable.name), literals);
    return numbers ? [{ variable, numbers }] : [];
  });
  if (matches.length === 0) return undefined;
  const levels = placeholders.map((_, axis) =>
    [...new Set(matches.map(({ numbers }) => numbers[axis]))].sort((a, b) => a - b),
  );
  const outer = levels.map(({ length }) => length);
  const complex = matches.some(({ variable }) => variable.complex);
  const common = { name: pattern, type: matches[0].variable.type, complex };
  const refused = (refusal: string): Variable => ({ ...common, shape: outer, refusal });

  const byNumbers = new Map(matches.map(({ numbers, variable }) => [`${numbers}`, variable]));
  const twin = matches.find(({ numbers, variable }) => byNumbers.get(`${numbers}`) !== variable);
  if (twin) return refused(`matches both ${twin.variable.name} and ${byNumbers.get(`${twin.numbers}`)?.name}.`);
  const members: Variable[] = [];
  for (let position = 0; position < entryCount(outer); position++) {
    const numbers = indexAt(position, outer).map((index, axis) => levels[axis][index]);
    const member = byNumbers.get(`${numbers}`);
    if (!member) {
      const name = pattern.replace(PLACEHOLDER, () => `${numbers.shift()}`);
      return refused(`lacks ${name}. Write zeros for a link that does not exist.`);
    }
    if (member.refusal) return refused(`matches ${member.name}, which ${member.refusal}`);
    if (member.members) return refused(`matches ${member.name}, whose cells are ragged.`);
    members.push(member);
  }
  return {
    ...common,
    ...gatheredShape(
      outer,
      members.map(({ shape }) => shape),
    ),
    labels: [...placeholders, ...(members[0].labels ?? [])],
    memberNames: members.map(({ name }) => name),
  };
}

/** Reads a variable of the container's latest list, or one that `gatherNumbered` made of those. */
export async function readArray(container: Container, variable: Variable): Promise<StoredArray> {
  if (!variable.memberNames) return readVariable(container, variable);
  const { array, put } = startGathering(variable, false);
  for (const [at, name] of variable.memberNames.entries())
    put(at, await readVariable(container, { ...variable, name }));
  return array;
}
