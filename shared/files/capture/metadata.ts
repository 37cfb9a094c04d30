// What a capture says of its run is kept in pcapng comments, which survive filtering and saving in Wireshark.
import { crc32 } from 'node:zlib';
import { InputError } from '../../errors.js';
import type { RunSettings } from '../../network/protocol/settings.js';
import type { Scenario } from '../scenario/schema/types.js';
import { type BlockOption, OPTION } from './pcapng.js';

export const CAPTURE_FORMAT_VERSION = 1;

export interface CaptureHeader {
  scenario: Scenario;
  settings: RunSettings;
}

/** An option holds at most 65,535 bytes. */
const COMMENT_BYTES = 60_000;
const TITLE = /^ecsi capture, format (\d+), (\d+) JSON comments?, crc32 (\w+)$/;

/** A title, then the value as JSON, in ASCII so that it can be cut anywhere. */
export function encodeMetadata(value: object): BlockOption[] {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(value).replace(/[^ -~]/g, escaped);
  const pieces: string[] = [];
  for (let at = 0; at < json.length; at += COMMENT_BYTES) pieces.push(json.slice(at, at + COMMENT_BYTES));
  const count = `${pieces.length} JSON comment${pieces.length === 1 ? '' : 's'}`;
  const title = `ecsi capture, format ${CAPTURE_FORMAT_VERSION}, ${count}, crc32 ${crc32(json).toString(16)}`;
  return [title, ...pieces].map((text) => ({ code: OPTION.comment, value: Buffer.from(text) }));
}

/** Undefined if the options hold none. Throws an InputError, worded to follow the file's name, if it is unusable. */
export function decodeMetadata<T>(options: readonly BlockOption[]): T | undefined {
  const comments = options.filter(({ code }) => code === OPTION.comment).map(({ value }) => value.toString('latin1'));
  const first = comments.findIndex((text) => text.startsWith('ecsi capture, format '));
  if (first < 0) return undefined;
  const version = Number(/\d+/.exec(comments[first])?.[0]);
  if (version > CAPTURE_FORMAT_VERSION) {
    throw new InputError(
      `has format ${version}, but this version of ecsi reads format ${CAPTURE_FORMAT_VERSION}. Update ecsi.`,
    );
  }
  const [, , count, checksum] = TITLE.exec(comments[first]) ?? [];
  const json = comments.slice(first + 1, first + 1 + Number(count)).join('');
  if (crc32(json).toString(16) !== checksum) throw new InputError('is damaged: its scenario fails its checksum.');
  return JSON.parse(json);
}
