/**
 * Where the plug-ins of one language run: a thread or a process of their own. So they share no memory with the run, and
 * can be ended when they hang. Node logic is synchronous, and so is a host.
 */
export interface Host {
  /** Answers a frame with one in fresh memory. Throws `HostEnded` if one call takes over `limitS`, or ends the host. */
  exchange(request: Uint8Array, limitS: number): Uint8Array;
  close(): void;
}

/** The message is the rest of a sentence about the plug-in, and a traceback if there is one. */
export class HostEnded extends Error {}

export function hung(limitS: number): string {
  return `has not returned after ${limitS} s. If it needs longer, raise ECSI_PLUGIN_TIMEOUT.`;
}
