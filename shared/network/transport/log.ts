import { type Logger, pino } from 'pino';
import { roundName } from '../protocol/messages.js';
import type { LogOptions } from './log-options.js';
import { writeOrDrop } from './output.js';

export type { Logger, LogOptions };

export const SILENT_LOG: Logger = pino({ enabled: false }, { write() {} });

function asText(entry: Record<string, unknown>): string {
  const { run, round, node, msg } = entry;
  const when = roundName(Number(round));
  const context = [run !== undefined && `run ${run}`, round !== undefined && when, node].filter(Boolean).join(', ');
  // A peer's words can end up here, and must not steer the terminal.
  return `${context && `[${context}] `}${msg}`.replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

/** Logs to standard error. Entries carry `run`, `round` and `node` where those apply. */
export async function createLog({ logLevel = 'info', logFormat }: LogOptions = {}): Promise<Logger> {
  const format = logFormat ?? (process.stderr.isTTY ? 'text' : 'json');
  if (format === 'json') return pino({ level: logLevel }, { write: (line) => writeOrDrop(process.stderr, line) });
  const { prettyFactory } = await import('pino-pretty');
  const pretty = prettyFactory({
    colorize: Boolean(process.stderr.isTTY) && !process.env.NO_COLOR,
    translateTime: 'SYS:HH:MM:ss',
    hideObject: true,
    messageFormat: asText,
  });
  return pino({ level: logLevel, base: null }, { write: (line) => writeOrDrop(process.stderr, pretty(line)) });
}
