import type { FastifyInstance, FastifyReply } from 'fastify';
import { z } from 'zod';
import { InputError, messageOf } from '../../../shared/errors.js';
import { clipped } from '../../../shared/files/scenario/schema/wording.js';
import { FAILURE } from './shapes.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Access;
  }
}

/**
 * Who may use a route besides holders of the token. `open`: anyone. `reading`: holders of the read-only token, as for
 * every GET. `download`: those too, and a request with a ticket.
 */
export type Access = 'open' | 'reading' | 'download';

/** What a request names does not exist. The API answers 404. */
export class NotFoundError extends Error {
  override readonly name = 'NotFoundError';
}

interface Route<Input extends z.ZodRawShape> {
  /** The operation's name in the OpenAPI description. */
  name: string;
  summary: string;
  description?: string;
  /** The parameters of the path and of the query. */
  input?: Input;
  /** A JSON Schema. The handler gets the body as text, and checks it itself. */
  body?: object;
  status?: number;
  answer: z.ZodType;
  contentType?: string;
  access?: Access;
  handle(input: z.infer<z.ZodObject<Input>>, context: { body: string; reply: FastifyReply }): unknown;
}

export const RUN_ID = { id: z.string().describe('The id of a run.') };

/** A whole number in a path or a query. */
export function integer(min: number): z.ZodType<number> {
  return z.preprocess(
    (text) => (/^-?\d+$/.test(String(text)) ? Number(text) : text),
    z.int('must be a whole number').min(min, `must be at least ${min}`),
  );
}

export function flag(initial: boolean): z.ZodType<boolean> {
  const meanings: Record<string, boolean> = { true: true, false: false };
  return z.preprocess((text) => meanings[String(text)] ?? text, z.boolean('must be true or false')).default(initial);
}

export function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch (error) {
    throw new InputError(`The body is not JSON: ${clipped(messageOf(error), 200)}`);
  }
}

export function jsonSchema(schema: z.ZodType): object {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, { target: 'draft-2020-12' });
  return rest;
}

/** The parameters of the path, or those of the query. None of the latter is required. */
function parameters(input: z.ZodRawShape, url: string, inPath: boolean): object | undefined {
  const chosen = Object.entries(input).filter(([name]) => url.includes(`:${name}`) === inPath);
  return chosen.length > 0 ? { ...jsonSchema(z.object(Object.fromEntries(chosen))), required: [] } : undefined;
}

function inputError({ issues }: z.ZodError, kind: string): InputError {
  const problems = issues.map((issue) => {
    const key = clipped(issue.code === 'unrecognized_keys' ? issue.keys[0] : issue.path.join('.'));
    const fault = issue.code === 'unrecognized_keys' ? `is not a ${kind} of this route` : issue.message;
    return { key, message: `${key || 'The body'} ${fault}.` };
  });
  return new InputError(problems.map(({ message }) => message).join(' '), problems);
}

/** The messages of the schema's fields go on from the field's name, as in "must be text". */
export function readBody<Body>(schema: z.ZodType<Body>, body: string): Body {
  const parsed = schema.safeParse(parseJson(body), { error: () => 'must be a JSON object' });
  if (!parsed.success) throw inputError(parsed.error, 'key');
  return parsed.data;
}

/** Adds a route, whose one definition both checks its parameters and describes it. */
export function addRoute<Input extends z.ZodRawShape>(
  app: FastifyInstance,
  endpoint: `${'GET' | 'POST' | 'PATCH' | 'DELETE'} /${string}`,
  route: Route<Input>,
): void {
  const [method, url] = endpoint.split(' ');
  const { input = {} as Input, status = 200, contentType = 'application/json' } = route;
  const { access = method === 'GET' ? 'reading' : undefined } = route;
  const checked = z.strictObject(input);
  const content = (type: string, schema: z.ZodType): object => ({ [type]: { schema: jsonSchema(schema) } });
  const schema = {
    operationId: route.name,
    summary: route.summary,
    description: route.description,
    params: parameters(input, url, true),
    querystring: parameters(input, url, false),
    body: route.body,
    security: access === 'open' ? [] : undefined,
    response: {
      [status]: { description: route.summary, content: content(contentType, route.answer) },
      default: { description: 'What went wrong.', content: content('application/json', FAILURE) },
    },
  };
  app.route({
    method,
    url,
    config: { access },
    exposeHeadRoute: access === 'open',
    schema: Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined)),
    // The schemas above only describe.
    validatorCompiler: () => () => true,
    serializerCompiler: () => JSON.stringify,
    handler: async (request, reply) => {
      const parsed = checked.safeParse({ ...(request.query as object), ...(request.params as object) });
      if (!parsed.success) throw inputError(parsed.error, 'parameter');
      const answer = await route.handle(parsed.data, { body: String(request.body ?? ''), reply });
      return reply.code(status).type(contentType).send(answer);
    },
  });
}
