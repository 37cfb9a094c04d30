import { InputError, ProtocolError } from '../../../shared/errors.js';
import type { CapturedMessage, CapturedScore, CaptureReader } from '../../../shared/files/capture/reader.js';
import { describeMessage, type MessageDescription } from '../../../shared/network/protocol/describe.js';
import { INSPECT_FORMAT_VERSION, type Row, rowOf } from './row.js';

/** A message, with the last round scored before it was sent and the first that it could have changed. */
export interface FoundMessage {
  captured: CapturedMessage;
  before?: CapturedScore;
  after?: CapturedScore;
}

export interface Rates {
  round: number;
  sumRate: number;
  /** Of the UE that sent or got the message. */
  ueRate?: number;
}

export interface FullMessage extends Row, MessageDescription {
  formatVersion: number;
  rates: { before?: Rates; after?: Rates };
}

/** Reads no further than it must. */
export function findMessage(capture: CaptureReader, frame: number): FoundMessage {
  let before: CapturedScore | undefined;
  let captured: CapturedMessage | undefined;
  let lastMessage = 0;
  let roundStartNs = 0;
  for (const item of capture) {
    if (item.kind === 'message' && item.message.body.type === 'schedule') roundStartNs = item.sentNs;
    if (captured) {
      if (item.kind === 'score' && roundStartNs >= captured.arrivalNs) return { captured, before, after: item };
    } else if (item.frame > frame) {
      const owner = lastMessage > 0 ? ` The last message before it is frame ${lastMessage}.` : '';
      throw new InputError(`Frame ${frame} is a fragment of a large message, or is damaged.${owner}`);
    } else if (item.kind === 'score') {
      if (item.frame === frame) {
        throw new InputError(
          `Frame ${frame} is no message: it holds the sum rate of round ${item.round}, ${item.sumRate} bit/s/Hz.`,
        );
      }
      before = item;
    } else if (item.frame === frame) captured = item;
    else lastMessage = item.frame;
  }
  if (captured) return { captured, before };
  throw new InputError(`The capture has no message in frame ${frame}. Its last message is frame ${lastMessage}.`);
}

export function messageAsJson(
  { captured, before, after }: FoundMessage,
  capture: CaptureReader,
  values: boolean,
): FullMessage {
  const { message } = captured;
  const ue = [message.from, message.to].find((node) => node?.role === 'ue');
  const rates = (score?: CapturedScore): Rates | undefined =>
    score && { round: score.round, sumRate: score.sumRate, ...(ue && { ueRate: score.ueRates[ue.id] }) };
  try {
    return {
      formatVersion: INSPECT_FORMAT_VERSION,
      ...rowOf(captured),
      rates: { before: rates(before), after: rates(after) },
      ...describeMessage(message, capture.settings, { values }),
    };
  } catch (error) {
    throw error instanceof ProtocolError
      ? new InputError(`Frame ${captured.frame} is damaged. ${error.message}`)
      : error;
  }
}
