import * as z from 'zod';
import { OPTION_NAME, OPTIONS_SECTION, SCENARIO_SECTIONS } from './keys.js';
import { mappingSchema, valueSchema } from './value-schema.js';

/** The JSON Schema of a scenario in its clean spelling, for editors and for the API's description. */
export function scenarioJsonSchema(): Record<string, unknown> {
  const [top, ...sections] = SCENARIO_SECTIONS;
  const schema = z
    .strictObject({
      $schema: z.string().optional(),
      ...mappingSchema(top.keys).shape,
      ...Object.fromEntries(
        sections.map(({ name, title, keys }) => [name, mappingSchema(keys, 1).meta({ title }).optional()]),
      ),
      options: z
        .record(z.string().regex(OPTION_NAME), valueSchema(OPTIONS_SECTION.keys[0]))
        .meta({ title: OPTIONS_SECTION.title })
        .optional(),
    })
    .meta({
      title: 'ecsi-emulator scenario',
      description: "Every key is optional. The defaults are the paper's scenario.",
    });
  return z.toJSONSchema(schema, { target: 'draft-7' });
}
