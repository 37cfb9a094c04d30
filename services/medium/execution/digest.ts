import type { MessageRecord } from '../../../shared/files/result/observer.js';
import { describeMessage, type MessageDescription } from '../../../shared/network/protocol/describe.js';
import { type BodyType, type Message, nodeName } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';

/** These hold the samples of a signal. Their description is kept in their place, at a hundredth of the size. */
const SIGNALS: ReadonlySet<BodyType> = new Set<BodyType>([
  'transmission',
  'reception',
  'sounding',
  'soundingReception',
  'precoderUpdate',
  'prediction',
]);

/** A message as the API keeps it. */
export interface Digest extends Omit<MessageRecord, 'message'> {
  from: string;
  to: string;
  type: BodyType;
  /** Missing if the round has more messages than can be kept. */
  content?: Message | MessageDescription;
}

export function headOfRecord({ message: { from, to, body }, truth: _, predicted: __, ...rest }: MessageRecord): Digest {
  return { ...rest, from: nodeName(from), to: nodeName(to), type: body.type };
}

export function digestOf(record: MessageRecord, settings: () => RunSettings): Digest {
  const { message, truth, predicted } = record;
  const { body } = message;
  const signal = SIGNALS.has(body.type) || (body.type === 'iteration' && body.reports.length === 0);
  return {
    ...headOfRecord(record),
    truth,
    predicted,
    content: signal ? describeMessage(message, settings()) : message,
  };
}
