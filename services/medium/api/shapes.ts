// What the API answers. The types serve the routes and the dashboard, and the schemas the OpenAPI description.
import { z } from 'zod';
import type { RoundResult, RunEvent, RunResult } from '../../../shared/files/result/types.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Preset } from '../../../shared/files/scenario/source/presets.js';
import type { MessageDescription } from '../../../shared/network/protocol/describe.js';
import type { Layout } from '../../../shared/radio/channel/types.js';
import { SWEEP_SUMMARY } from '../sweeps/shapes.js';

/** An object whose type is defined elsewhere, described in words. */
function record<Type>(description: string): z.ZodType<Type> {
  return z.looseObject({}).describe(description) as unknown as z.ZodType<Type>;
}

const count = z.number().meta({ type: 'integer' });
const linkName = z.enum(['uplink', 'downlink', 'backhaul', 'control']);
const traffic = z.object({ messages: count, payloadBits: count, wireBytes: count, dropped: count });
const scenario = record<Scenario>('The scenario with every key resolved. Posting it repeats the run.');
const problems = z.array(z.object({ key: z.string().describe('The dotted key at fault.'), message: z.string() }));
const facts = z.array(z.object({ label: z.string(), text: z.string() })).describe('The settings in words.');
const magnitudes = z.array(z.array(z.number()));

export const FAILURE = z.object({ error: z.string(), problems: problems.optional() });
export type Failure = z.infer<typeof FAILURE>;

export const NODES = z.array(
  z.object({ role: z.enum(['bs', 'ue', 'central-unit']), id: count, pid: count, host: z.string() }),
);

export const RESULT = record<RunResult>('The result of a run, as `ecsi run --json` prints it.');

export const ROUND: z.ZodType<RoundResult> = z.looseObject({
  round: count,
  timeMs: z.number(),
  sumRate: z.number().describe('bit/s/Hz'),
  streamRates: z.array(z.array(z.number())).describe('[ue][stream], bit/s/Hz'),
  feedbackBits: count,
  backhaulBits: count,
  ownCellAgeMs: z.number().nullable(),
  otherCellAgeMs: z.number().nullable(),
});

export const RUN_SUMMARY = z.object({
  id: z.string(),
  name: z.string().optional().describe('What a user has called it.'),
  state: z.enum(['waiting', 'running', 'paused', 'done', 'failed']),
  round: count.describe('The last round that was scored, or -1.'),
  lastRound: count.describe("The scenario's `rounds`."),
  title: z.string(),
  scheme: z.string(),
  differences: z.array(z.string()).describe("For people: how the rest of its scenario differs from the paper's."),
  preset: z
    .object({ name: z.string(), differences: z.array(z.string()) })
    .optional()
    .describe('The same for a preset with a larger network, where the scenario is much nearer to that.'),
  sumRate: z.number().optional().describe('Of `round`, in bit/s/Hz.'),
  submittedAt: z.string(),
  startedAt: z.string().optional(),
  finishedAt: z.string().optional(),
  missing: z.array(z.string()).optional().describe('The nodes that the run lacks or has lost, such as `ue3`.'),
  waitingFor: z.string().optional().describe('Why it has not started.'),
  error: z.string().optional().describe('Why it failed.'),
  failedInPlugin: z.literal(true).optional().describe('The cause is a plug-in, so none of its rounds is kept.'),
  partial: z.literal(true).optional().describe('It has ended with a result, but before its last round.'),
  warnings: z.array(z.string()).optional().describe('What could make its numbers mislead.'),
  storageError: z.string().optional().describe('What could not be written. The result lasts as long as this medium.'),
  captureCut: z.string().optional().describe('Why its capture ends early.'),
});
export type RunSummary = z.infer<typeof RUN_SUMMARY>;

export const RUN = RUN_SUMMARY.extend({
  result: RESULT.nullable().optional().describe('Null until the run has ended with one.'),
});

export const ACCESS = z.object({
  readOnly: z.boolean().describe("Whether this request's token is the read-only one."),
  readOnlyToken: z.string().describe('It can watch and download, but not steer, start or delete.'),
});
export type AccessInfo = z.infer<typeof ACCESS>;

export const STATUS = z.object({
  startedAt: z.string().describe('When the medium started. Run ids can repeat once this changes.'),
  nodes: NODES,
  runs: z.array(RUN_SUMMARY),
  sweeps: z.array(SWEEP_SUMMARY),
});
export type Status = z.infer<typeof STATUS>;

export const OVERVIEW = z.object({
  scenario,
  facts,
  serving: z.array(count).optional(),
  layout: record<Layout>('Where the nodes stand.').optional().describe('In metres. A channel file has none.'),
  overhead: z.object({ uplink: traffic, downlink: traffic, backhaul: traffic }).optional(),
  sinrDb: z.array(z.number()).optional().describe('As in a result.'),
  nodeEvents: z.array(record<RunEvent>('As in a result.')).describe('Every node that was lost or regained.'),
  warnings: z.array(z.string()),
  eventCount: count,
  events: z.array(record<RunEvent>('As in a result.')).describe('The newest 200.'),
});
export type Overview = z.infer<typeof OVERVIEW>;

/** A column that is left out if none of the rounds has it. */
function sparse<Value>(value: z.ZodType<Value>): z.ZodOptional<z.ZodArray<z.ZodNullable<z.ZodType<Value>>>> {
  return z.array(value.nullable()).optional();
}

export const SERIES = z.object({
  sumRate: z.array(z.number()),
  feedbackBits: z.array(count),
  backhaulBits: z.array(count),
  bsPowerW: sparse(z.array(z.number())).describe('[round][bs]'),
  sgcs: sparse(z.number()),
  predictionErrorDb: sparse(z.number()),
});
export type Series = z.infer<typeof SERIES>;

export const VALIDATION = z.object({
  valid: z.boolean(),
  problems,
  scenario: scenario.optional(),
  warnings: z.array(z.string()),
});
export type Validation = z.infer<typeof VALIDATION>;

export const PRESETS: z.ZodType<Preset[]> = z.array(
  z.object({ name: z.string(), description: z.string(), input: record<Preset['input']>('The scenario.') }),
);

const MESSAGE_HEAD = z.object({
  index: count.describe('Counts the messages of its round from 0, in the order of sending.'),
  round: count.describe('The round in which it was sent; -1 is acquisition.'),
  from: z.string(),
  to: z.string(),
  type: z.string(),
  summary: z.string(),
  link: linkName,
  sentMs: z.number(),
  arrivalMs: z.number().describe('For a dropped message, when it would have arrived.'),
  dropped: z.boolean(),
  payloadBits: count,
  wireBytes: count,
});
export type MessageHead = z.infer<typeof MESSAGE_HEAD>;

export const MESSAGE_LIST = z.object({
  round: count,

  sent: z.array(MESSAGE_HEAD),
  arrived: z.array(MESSAGE_HEAD).describe('Delayed messages that arrive after its start and by that of the next.'),
  omitted: count.describe('Messages beyond what is kept of one round. The capture has them.'),
});
export type MessageList = z.infer<typeof MESSAGE_LIST>;

const COMPARISON = z.object({
  ue: count,
  bs: count,
  round: count,
  truth: magnitudes
    .optional()
    .describe('[row][beam]: the true effective channel for ECSI, and otherwise the true channel. Only in memory.'),
  sum: magnitudes
    .optional()
    .describe(
      '[row][beam]: the sum that a differential report makes, or the channel that a tracked one leaves both ends with.',
    ),
  difference: magnitudes.optional().describe('[row][beam]: a tracked payload, over subbands in place of delays.'),
  predicted: magnitudes
    .optional()
    .describe('[row][beam]: the tracked channel that this round’s precoders were made for. Only in memory.'),
  errorDb: z
    .number()
    .optional()
    .describe(
      'Not for CSI: ‖reported − true‖² / ‖true‖², of `sum` where there is one. A PMI’s rows get their best phase.',
    ),
  predictionErrorDb: z.number().optional().describe('The same for `predicted`.'),
});
export type Comparison = z.infer<typeof COMPARISON>;

export const MESSAGE = MESSAGE_HEAD.extend({
  decoded: record<MessageDescription>('Its fields, and each report with the bit offset, code and value of each field.'),
  comparisons: z.array(COMPARISON).describe('For each reported link, magnitudes over all M beams.'),
});
export type DecodedMessage = z.infer<typeof MESSAGE>;
