import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { InputError, type Problem } from '../../../../shared/errors.js';
import { SCENARIO_KEYS, type Scenario, type ScenarioKey, valueAt } from '../../../../shared/files/scenario/index.js';
import { mappingSchema } from '../../../../shared/files/scenario/schema/value-schema.js';
import { allowedValues, clipped, listed } from '../../../../shared/files/scenario/schema/wording.js';
import { entriesOf } from '../../../../shared/files/scenario/values/mapping.js';
import { adviceOnName, readValue } from '../../../../shared/files/scenario/values/values.js';
import { nodeName } from '../../../../shared/network/protocol/messages.js';
import type { Change, ChangeKey } from '../../engine/changes.js';
import type { Medium } from '../../medium.js';
import { neededNodes, nodeList } from '../../nodes/needs.js';
import { RunStateError } from '../../types.js';
import { addRoute, jsonSchema, parseJson, RUN_ID } from '../route.js';

const ROUTES: Record<ChangeKey, { path: string; name: string; summary: string }> = {
  'backhaul.changes': { path: 'backhaul', name: 'changeBackhaul', summary: 'Change or cut the backhaul, or one link' },
  'uplink.changes': { path: 'uplink', name: 'changeUplink', summary: 'Change the uplink' },
  nodeChanges: { path: 'nodes', name: 'changeNode', summary: 'Take a node off the air, or bring it back' },
};

type Values = Record<string, unknown>;
type Complain = (key: string, message: string) => void;

function readFields(body: string, fields: readonly ScenarioKey[], complain: Complain): Values {
  const names = fields.map(({ key }) => key);
  const entries = entriesOf(parseJson(body)) ?? [];
  const values: Values = {};
  for (const { name, value } of entries.slice(0, names.length + 1)) {
    const field = fields.find(({ key }) => key === name);
    if (field) values[name] = readValue(field, value, (message) => complain(name, message));
    else complain(clipped(name), `${clipped(name)} is not a key. ${adviceOnName(name, names)}`);
  }
  const lacking = fields.filter(({ key, required }) => required && !(key in values));
  for (const field of lacking) complain(field.key, `${field.key} is missing, and must be ${allowedValues(field)}.`);
  if (lacking.length === 0 && entries.every(({ name }) => name === 'between')) {
    const qualities = names.filter((name) => name !== 'between');
    complain('', `Give at least one of ${listed(qualities, 'and')}, as a JSON object.`);
  }
  return values;
}

function checkNodes({ node, between }: Values, scenario: Scenario, complain: Complain): void {
  const nodes = neededNodes(scenario);
  const ends = Array.isArray(between) ? between.map((end) => (typeof end === 'number' ? `bs${end}` : end)) : [];
  for (const name of node ? [node] : ends) {
    if (nodes.some((each) => nodeName(each) === name)) continue;
    complain(node ? 'node' : 'between', `This run has no ${name}. Its nodes are ${nodeList(nodes)}.`);
  }
  if (ends.length > 0 && ends[0] === ends[1]) complain('between', 'between must name two different ends.');
}

function readChange(body: string, fields: readonly ScenarioKey[], scenario: Scenario): Values {
  const problems: Problem[] = [];
  const complain: Complain = (key, message) => void problems.push({ key, message });
  const values = readFields(body, fields, complain);
  checkNodes(values, scenario, complain);
  if (problems.length > 0) throw new InputError(problems.map(({ message }) => message).join(' '), problems);
  return values;
}

export function addChangeRoutes(app: FastifyInstance, medium: Medium): void {
  for (const [key, { path, name, summary }] of Object.entries(ROUTES)) {
    const definition = SCENARIO_KEYS.find((each) => each.key === key) as Required<ScenarioKey>;
    const fields = definition.fields.filter((field) => field.key !== 'round');
    addRoute(app, `POST /api/runs/:id/${path}`, {
      name,
      summary,
      description: `It holds from the next round on. The run's scenario records it in \`${key}\`, and so repeats the run.`,
      input: RUN_ID,
      body: jsonSchema(mappingSchema(fields)),
      answer: z.object({ round: z.int().describe('The first round that the change holds for.') }),
      handle: async ({ id }, { body }) => {
        const { scenario } = medium.run(id);
        const [, most] = definition.range;
        if (((valueAt(scenario, key) as unknown[] | undefined)?.length ?? 0) >= most) {
          throw new RunStateError(`Run ${id} has ${most} entries in ${key}, which is all that a scenario can record.`);
        }
        return { round: await medium.change(id, { key, values: readChange(body, fields, scenario) } as Change) };
      },
    });
  }
}
