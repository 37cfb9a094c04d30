/** One thing wrong with a scenario, tied to its dotted key so that a form can show it beside the field. */
export interface Problem {
  key: string;
  message: string;
}

/** The user's input is at fault. Commands exit with status 2 and the API answers 400. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** A peer broke the protocol. The message tells it why it is dropped. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError';
}

/** A plug-in has failed, which ends the run. The message names it, and holds its own traceback. */
export class PluginError extends Error {
  override readonly name = 'PluginError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
