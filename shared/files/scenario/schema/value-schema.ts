import * as z from 'zod';
import { AXIS_NAMES, MAX_COORDINATE_M, type ScenarioKey } from './keys.js';
import { defaultText } from './wording.js';

const MAX_NAME_CHARACTERS = 4096;
const STACKED_AXES = new RegExp(`^((${AXIS_NAMES.join('|')})\\*)+(${AXIS_NAMES.join('|')})$`);

function buildSchema({ type, range: [min, max] = [0, 0], choices, fields = [] }: ScenarioKey): z.ZodType {
  const index = z.int().min(0);
  const name = z.string().min(1).max(MAX_NAME_CHARACTERS);
  switch (type) {
    case 'integer':
    case 'number': {
      const number = (type === 'integer' ? z.int() : z.number()).min(min).max(max);
      return choices ? z.union([number, z.enum(choices)]) : number;
    }
    case 'boolean':
      return z.boolean();
    case 'choice':
      return z.enum(choices ?? []);
    case 'path':
    case 'name':
      return name;
    case 'option':
      return z.union([z.number(), z.boolean(), name]);
    case 'positions':
      return z.array(z.array(z.number().min(-MAX_COORDINATE_M).max(MAX_COORDINATE_M)).length(2)).max(max);
    case 'ids':
      return z.array(index).max(max);
    case 'variable':
      return z.union([name, z.array(name).length(2)]);
    case 'axes':
      return z.array(z.union([z.enum(AXIS_NAMES), z.string().regex(STACKED_AXES), index])).max(max);
    case 'node':
      return z.string().regex(/^((bs|ue)(0|[1-9]\d*)|central-unit)$/);
    case 'ends':
      return z.array(z.union([index, z.literal('central-unit'), z.string().regex(/^bs\d+$/)])).length(2);
    case 'records':
      return z.array(mappingSchema(fields)).max(max);
  }
}

const schemas = new Map<ScenarioKey, z.ZodType>();

/** The values that a key takes, in their clean spelling. */
export function valueSchema(definition: ScenarioKey): z.ZodType {
  const schema = schemas.get(definition) ?? buildSchema(definition);
  schemas.set(definition, schema);
  return schema;
}

/** A key's values, with the notes that an editor shows. */
function annotatedSchema(definition: ScenarioKey): z.ZodType {
  const { description, unit, defaultNote, required, sparse } = definition;
  const follows = defaultNote || (sparse && definition.default !== undefined);
  const notes = [description, unit && `Unit: ${unit}.`, follows && `Default: ${defaultText(definition)}.`];
  const schema = valueSchema(definition).meta({
    description: notes.filter(Boolean).join(' '),
    // A tool that fills in defaults must leave alone those that follow other keys, or do not always apply.
    ...(definition.default === undefined || follows ? {} : { default: definition.default }),
  });
  return required ? schema : schema.optional();
}

/** A mapping of the given keys, nested as their dotted names are. The first `depth` parts of each name are left out. */
export function mappingSchema(definitions: readonly ScenarioKey[], depth = 0): z.ZodObject {
  const partOf = ({ key }: ScenarioKey): string => key.split('.')[depth];
  const shape = [...new Set(definitions.map(partOf))].map((name) => {
    const within = definitions.filter((definition) => partOf(definition) === name);
    const isKey = within[0].key.split('.').length === depth + 1;
    return [name, isKey ? annotatedSchema(within[0]) : mappingSchema(within, depth + 1).optional()];
  });
  return z.strictObject(Object.fromEntries(shape));
}
