import { InputError } from '../../../errors.js';
import { canonicalName } from '../formats/catalogue.js';
import { entryCount } from '../formats/numbers.js';
import { PICKLED } from '../formats/numpy/npy.js';
import { settingError } from '../formats/open.js';
import { formatShape, formatVariables, printable } from '../listing.js';
import type { Container, Variable, VariableName } from '../types.js';
import { gatherNumbered, isPattern } from './numbered.js';

export function isCandidate({ incidental, refusal, shape }: Variable): boolean {
  return !incidental && (refusal !== undefined || entryCount(shape) > 1);
}

function choiceError(key: string, cause: string, variables: readonly Variable[]): InputError {
  if (variables.length === 0) return new InputError('it holds no variables.');
  return settingError(key, `${cause} The file holds:\n${formatVariables(variables)}`);
}

function usable(variable: Variable, key: string): Variable {
  const { name, shape, refusal } = variable;
  const fault = refusal ?? (entryCount(shape) === 0 ? `is empty (${formatShape(shape)}).` : undefined);
  if (fault) throw settingError(key, printable(`${name} ${fault}`));
  return variable;
}

/** Without a name, the file must hold one array apart from scalars, text and pickles. */
async function onlyVariable(container: Container): Promise<Variable> {
  const variables = await container.list();
  const arrays = variables.length === 1 ? variables : variables.filter(isCandidate);
  const unpickled = arrays.filter(({ type }) => type !== PICKLED);
  const candidates = unpickled.length > 0 ? unpickled : arrays;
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
  const variables = await container.list(names.some(isPattern) ? undefined : names);
  const chosen: Variable[] = [];
  for (const name of names) {
    const found =
      variables.find((variable) => variable.name === name) ??
      variables.find((variable) => canonicalName(variable.name) === canonicalName(name)) ??
      gatherNumbered(name, variables);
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
