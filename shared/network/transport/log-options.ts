/** Kept apart from the logger, so that the library's types need neither pino's nor Node's. */
export interface LogOptions {
  logLevel?: string;
  /** By default, text on a terminal and JSON lines elsewhere. */
  logFormat?: 'text' | 'json';
}
