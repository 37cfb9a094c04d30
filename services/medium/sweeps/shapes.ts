// What the API answers about sweeps.
import { z } from 'zod';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';

const count = z.number().meta({ type: 'integer' });
const values = z.record(z.string(), z.unknown()).describe('The varied keys, by their dotted names.');

export const SWEEP_SUMMARY = z.object({
  id: z.string(),
  state: z.enum(['running', 'done', 'stopped', 'failed']),
  title: z.string(),
  done: count.describe('Drops, over all points.'),
  total: count,
  remainingMs: z.number().optional(),
  submittedAt: z.string(),
  finishedAt: z.string().optional(),
  error: z.string().optional().describe('Why it failed.'),
  storageError: z.string().optional().describe('What could not be written. The sweep lasts as long as this medium.'),
});
export type SweepSummary = z.infer<typeof SWEEP_SUMMARY>;

const POINT = z.object({
  values,
  drops: count.describe('The drops behind these figures. They are drops 0 on, without a gap.'),
  meanSumRate: z.number().nullable().describe('bit/s/Hz'),
  ci95: z.number().nullable().describe("The half-width of Student's 95 % interval over drops."),
  meanSumRateByRound: z.array(z.number()),
  against: z
    .object({
      difference: z.number(),
      ci95: z.number().nullable(),
      ratio: z.number().nullable(),
      ratioCi95: z.number().nullable(),
    })
    .optional()
    .describe("As a result's `versusBaseline`, over the drops that this point and that of `against` both have."),
});
export type PointSoFar = z.infer<typeof POINT>;

export const SWEEP = SWEEP_SUMMARY.extend({
  keys: z.array(z.string()).describe('The varied keys.'),
  drops: count.describe('For each point, once it is done.'),
  lastRounds: count.describe('How many of the last rounds a sum rate is the mean of.'),
  warnings: z.array(z.string()),
  points: z.array(POINT),
});
export type SweepView = z.infer<typeof SWEEP>;

export const SWEEP_POINT = z.object({
  values,
  scenario: z.looseObject({}).describe('With every key resolved.') as unknown as z.ZodType<Scenario>,
  sumRates: z.array(z.number()).describe('Of the drops so far, from drop 0 on.'),
});
export type SweepPointView = z.infer<typeof SWEEP_POINT>;

const whole = z.int('must be a whole number').min(1, 'must be at least 1').optional();

export const SWEEP_REQUEST = z.strictObject({
  scenario: z.looseObject({}).optional().describe("By default the paper's."),
  vary: z
    .record(
      z.string(),
      z.union([z.array(z.unknown()), z.string()], 'must be a list, or text such as "4,8" or "0:5:20"'),
    )
    .optional()
    .describe('By dotted key, a list of values or their text as for `--vary`.'),
  baseline: values.optional().describe('As for `--baseline`.'),
  drops: whole.describe('For each point. The default is 100.'),
  lastRounds: whole.describe('Average over this many final rounds. The default is 1.'),
});
export type SweepRequest = z.infer<typeof SWEEP_REQUEST>;
