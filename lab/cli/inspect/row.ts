import type { CapturedMessage } from '../../../shared/files/capture/reader.js';
import { type BodyType, nodeName } from '../../../shared/network/protocol/messages.js';
import { summarizeBody } from '../../../shared/network/protocol/summarize.js';
import { nsToMs } from '../../../shared/units.js';

/** The version of what `inspect --json` prints. */
export const INSPECT_FORMAT_VERSION = 1;

/** One message in a list. */
export interface Row {
  frame: number;
  round: number;
  sentMs: number;
  /** For a dropped message, when it would have arrived. */
  arrivalMs: number;
  from: string;
  to: string;
  link: CapturedMessage['link'];
  type: BodyType;
  dropped: boolean;
  payloadBits: number;
  wireBytes: number;
  summary: string;
}

export function rowOf(captured: CapturedMessage): Row {
  const { frame, round, sentNs, arrivalNs, message, link, dropped, payloadBits, wireBytes } = captured;
  return {
    frame,
    round,
    sentMs: nsToMs(sentNs),
    arrivalMs: nsToMs(arrivalNs),
    from: nodeName(message.from),
    to: nodeName(message.to),
    link,
    type: message.body.type,
    dropped,
    payloadBits,
    wireBytes,
    summary: summarizeBody(message.body),
  };
}
