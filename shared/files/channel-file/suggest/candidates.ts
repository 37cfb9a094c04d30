// Which of a file's variables may be the channel.
import { likelyAxes } from '../axis-names.js';
import { entryCount } from '../formats/numbers.js';
import { isCandidate } from '../reading/choose.js';
import { gatherNumbered } from '../reading/numbered.js';
import type { Variable } from '../types.js';

const CHANNEL_NAME = /^(h|g|a)($|[_\d{]|est|mat|freq)|chan|csi|coeff|^c[if]r|path_?gain/i;
const OTHER_NAME =
  /precod|combin|beamform|weight|noise|rate|delay|^tau|^pos|coord|location|bound|(^|_)(w|f|v|zf|mmse)($|[_\d])/i;

function lastName({ name }: Variable): string {
  return name.split(/[./]/).at(-1) ?? name;
}

export function hasOtherName(variable: Variable): boolean {
  return !CHANNEL_NAME.test(lastName(variable)) && OTHER_NAME.test(lastName(variable));
}

/** The pattern of names that differ only in their numbers. A placeholder is named after the word before it. */
function patternOf(names: readonly string[]): string {
  const pieces = names.map((name) => name.split(/(\d+)/));
  const taken: string[] = [];
  const parts = pieces[0].map((piece, at) => {
    if (pieces.every((other) => other[at] === piece)) return piece;
    const word = /([a-z]+)[\W_]*$/i.exec(pieces[0][at - 1])?.[1] ?? '';
    const placeholder = likelyAxes(word).find((axis) => !taken.includes(axis)) ?? `n${taken.length + 1}`;
    taken.push(placeholder);
    return `{${placeholder}}`;
  });
  return parts.join('');
}

/** The numeric arrays, with numbered ones as one. */
export function arraysIn(variables: readonly Variable[]): Variable[] {
  const groups = new Map<string, Variable[]>();
  for (const variable of variables.filter((each) => isCandidate(each) && !each.refusal)) {
    // NumPy numbers the arrays that are saved without a name, whatever they are.
    const form = /^arr_\d+$/.test(variable.name) ? variable.name : variable.name.replace(/\d+/g, '0');
    const key = `${form} ${variable.complex}`;
    if (!groups.get(key)?.push(variable)) groups.set(key, [variable]);
  }
  return [...groups.values()].flatMap((group) => {
    const gathered = group.length > 1 ? gatherNumbered(patternOf(group.map(({ name }) => name)), variables) : undefined;
    return gathered && !gathered.refusal ? [gathered] : group;
  });
}

function imaginaryPartOf(real: Variable, variables: readonly Variable[]): Variable | undefined {
  const names = [
    real.name.replace('real', 'imag').replace('Real', 'Imag'),
    real.name.replace(/re$/, 'im').replace(/Re$/, 'Im'),
    real.name.replace(/r$/, 'i').replace(/R$/, 'I'),
    real.name.replace(/i$/, 'q').replace(/I$/, 'Q'),
  ];
  return variables.find(
    (other) => other !== real && names.includes(other.name) && !other.complex && `${other.shape}` === `${real.shape}`,
  );
}

/** Each as one variable or two parts, the likeliest first: by being complex, then by name, then by size. */
export function likelyChannels(arrays: readonly Variable[]): Variable[][] {
  const choices = arrays.map((real) => {
    const imaginary = real.complex ? undefined : imaginaryPartOf(real, arrays);
    const complex = real.complex || imaginary !== undefined;
    const merit = 3 * Number(complex) + Number(CHANNEL_NAME.test(lastName(real))) - 4 * Number(hasOtherName(real));
    return { parts: imaginary ? [real, imaginary] : [real], merit, size: entryCount(real.shape) };
  });
  return choices.sort((a, b) => b.merit - a.merit || b.size - a.size).map(({ parts }) => parts);
}
