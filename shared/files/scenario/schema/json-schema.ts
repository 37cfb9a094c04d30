import { z } from 'zod';
import { SCENARIO_SECTIONS } from './keys.js';
import { mappingSchema } from './value-schema.js';

/** The JSON Schema of a scenario in its clean spelling, for editors and for the API's description. */
export function scenarioJsonSchema(): Record<string, unknown> {
  const [top, ...sections] = SCENARIO_SECTIONS;
  const schema = z
    .strictObject({
      $schema: z.string().optional(),
      ...mappingSchema(top.keys).shape,
      ...Object.fromEntries(
        sections.map(({ name, title, keys }) => [name, mappingSchema(keys).meta({ title }).optional()]),
      ),
    })
    .meta({
      title: 'ecsi-emulator scenario',
      description: "Every key is optional. The defaults are the paper's scenario.",
    });
  return z.toJSONSchema(schema, { target: 'draft-7' });
}
