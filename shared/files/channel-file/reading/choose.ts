import { InputError } from '../../../errors.js';
import { canonicalName } from '../formats/catalogue.js';
import { entryCount } from '../formats/numbers.js';
import { settingError } from '../formats/open.js';
import { formatSettings, formatShape, formatVariables, printable } from '../listing.js';
import { guessAxes } from '../suggest/guess.js';
import type { Container, Variable, VariableName } from '../types.js';

function isCandidate({ incidental, refusal, shape }: Variable): boolean {
  return !incidental && (refusal !== undefined || entryCount(shape) > 1);
}

function imaginaryPartOf(real: Variable, variables: readonly Variable[]): Variable | undefined {
  const names = [
    real.name.replace('real', 'imag').replace('Real', 'Imag'),
    real.name.replace(/re$/, 'im').replace(/Re$/, 'Im'),
    real.name.replace(/r$/, 'i').replace(/R$/, 'I'),
  ];
  return variables.find(
    (other) => other !== real && names.includes(other.name) && !other.complex && `${other.shape}` === `${real.shape}`,
  );
}

/** The likeliest channel, as one variable or two parts: complex before real, then the largest. */
export function likeliestChannel(variables: readonly Variable[]): Variable[] {
  const usable = variables.filter((variable) => isCandidate(variable) && !variable.refusal);
  const [best] = usable
    .map((real) => ({ real, imaginary: real.complex ? undefined : imaginaryPartOf(real, usable) }))
    .map((choice) => ({ ...choice, complex: choice.real.complex || choice.imaginary !== undefined }))
    .sort((a, b) => Number(b.complex) - Number(a.complex) || entryCount(b.real.shape) - entryCount(a.real.shape));
  return [best?.real, best?.imaginary].filter((part) => part !== undefined);
}

export function suggestSettings(variables: readonly Variable[], gainDb?: number): string | undefined {
  const [real, imaginary] = likeliestChannel(variables);
  if (!real) return undefined;
  const variable = imaginary ? [real.name, imaginary.name] : real.name;
  return formatSettings({
    variable: variables.length > 1 ? variable : undefined,
    axes: guessAxes({ ...real, complex: real.complex || imaginary !== undefined }),
    gainDb,
  });
}

function choiceError(key: string, cause: string, variables: readonly Variable[]): InputError {
  if (variables.length === 0) return new InputError('it holds no variables.');
  const settings = key === 'variable' && variables.length > 1 ? suggestSettings(variables) : undefined;
  const advice = settings ? `\nThis is a guess; check the variable and the order of its axes:\n${settings}` : '';
  return settingError(key, `${cause} The file holds:\n${formatVariables(variables)}${advice}`);
}

function usable(variable: Variable, key: string): Variable {
  const { name, shape, refusal } = variable;
  const fault = refusal ?? (entryCount(shape) === 0 ? `is empty (${formatShape(shape)}).` : undefined);
  if (fault) throw settingError(key, printable(`${name} ${fault}`));
  return variable;
}

/** Without a name, the file must hold one array apart from scalars and text. */
async function onlyVariable(container: Container): Promise<Variable> {
  const variables = await container.list();
  const candidates = variables.length === 1 ? variables : variables.filter(isCandidate);
  if (candidates.length === 1) return usable(candidates[0], 'file');
  const cause = candidates.length === 0 ? 'it has no numeric array.' : 'channel.variable must say which array to use.';
  throw choiceError('variable', cause, variables);
}

/** The variable that the scenario key `channel.<key>` names, or its two parts. */
export async function chooseVariables(
  container: Container,
  wanted: VariableName | undefined,
  key: string,
): Promise<Variable[]> {
  if (wanted === undefined) return [await onlyVariable(container)];
  const names = typeof wanted === 'string' ? [wanted] : wanted;
  const variables = await container.list(names);
  const chosen: Variable[] = [];
  for (const name of names) {
    const found =
      variables.find((variable) => variable.name === name) ??
      variables.find((variable) => canonicalName(variable.name) === canonicalName(name));
    if (!found)
      throw choiceError(key, `channel.${key} names ${name}, which is no array in it.`, await container.list());
    chosen.push(usable(found, key));
  }
  const [real, imaginary] = chosen;
  if (
    imaginary &&
    (real === imaginary || real.complex || imaginary.complex || `${real.shape}` !== `${imaginary.shape}`)
  ) {
    const cause = `channel.${key} [${names.join(', ')}] must name two real arrays of one shape.`;
    throw choiceError(key, cause, await container.list());
  }
  return chosen;
}
