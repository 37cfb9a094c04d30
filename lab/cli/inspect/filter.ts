import { InputError } from '../../../shared/errors.js';
import { LINK_CODES } from '../../../shared/files/capture/packet.js';
import type { CapturedMessage } from '../../../shared/files/capture/reader.js';
import { listed, shown } from '../../../shared/files/scenario/schema/wording.js';
import { BODY_TYPES } from '../../../shared/network/protocol/from-wire.js';
import { ACQUISITION, type BodyType, type NodeId } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';

export interface FilterOptions {
  node?: string[];
  from?: string[];
  to?: string[];
  type?: string[];
  link?: string[];
  round?: string[];
  dropped?: boolean;
}

export type Filter = (captured: CapturedMessage) => boolean;

/** They belong to the sockets, not to a run, and so are in no capture. */
const UNCAPTURED: readonly BodyType[] = ['hello', 'welcome', 'reject', 'stepDone', 'wake', 'runEnd'];

/** Undefined if no filter is given. Throws an InputError for a value that nothing could match. */
export function messageFilter(options: FilterOptions, settings: RunSettings): Filter | undefined {
  const filters = [
    anyOf(options.node, (text) => {
      const matches = nodeMatcher('--node', text, settings);
      return ({ message }) => matches(message.from) || matches(message.to);
    }),
    ...(['from', 'to'] as const).map((end) =>
      anyOf(options[end], (text) => {
        const matches = nodeMatcher(`--${end}`, text, settings);
        return ({ message }) => matches(message[end]);
      }),
    ),
    anyOf(options.type, (text) => {
      const type = choose(
        '--type',
        text,
        BODY_TYPES.filter((name) => !UNCAPTURED.includes(name)),
      );
      return ({ message }) => message.body.type === type;
    }),
    anyOf(options.link, (text) => {
      const chosen = choose('--link', text, Object.keys(LINK_CODES));
      return ({ link }) => link === chosen;
    }),
    anyOf(options.round, roundFilter),
    options.dropped ? ({ dropped }: CapturedMessage) => dropped : undefined,
  ].filter((filter) => filter !== undefined);
  return filters.length > 0 ? (captured) => filters.every((filter) => filter(captured)) : undefined;
}

function anyOf(values: readonly string[] | undefined, parse: (text: string) => Filter): Filter | undefined {
  const filters = values?.flatMap((list) => list.split(',')).map((text) => parse(text.trim()));
  return filters && ((captured) => filters.some((filter) => filter(captured)));
}

/** `precoder_update`, `PrecoderUpdate` and `precoderUpdate` are one name. */
function plain(name: string): string {
  return name.toLowerCase().replace(/[\s_:-]/g, '');
}

function choose(flag: string, text: string, names: readonly string[]): string {
  const name = names.find((candidate) => plain(candidate) === plain(text));
  if (name === undefined) throw new InputError(`${flag} is ${shown(text)}, but must be ${listed(names, 'or')}.`);
  return name;
}

function nodeMatcher(flag: string, text: string, settings: RunSettings): (node: NodeId | undefined) => boolean {
  const name = plain(text);
  if (name === 'medium') return (node) => node === undefined;
  if (/^centralunit0?$/.test(name)) return (node) => node?.role === 'central-unit';
  const [, role, digits] = /^(bs|ue)(\d*)$/.exec(name) ?? [];
  if (!role || Number(digits) >= (role === 'bs' ? settings.bsCount : settings.ueCount)) {
    const range = (prefix: string, count: number): string =>
      count > 1 ? `${prefix}0 to ${prefix}${count - 1}` : `${prefix}0`;
    const names = [range('bs', settings.bsCount), range('ue', settings.ueCount), 'bs', 'ue', 'central-unit', 'medium'];
    throw new InputError(`${flag} is ${shown(text)}, but must be ${listed(names, 'or')}.`);
  }
  return (node) => node?.role === role && (digits === '' || node.id === Number(digits));
}

function roundFilter(text: string): Filter {
  if (/^acq(uisition)?$/i.test(text)) return ({ round }) => round === ACQUISITION;
  const [, start, dash, end] = /^(-1|\d+)(?:(-|\.\.)(\d*))?$/.exec(text) ?? [];
  const first = Number(start);
  const last = dash ? Number(end || Number.POSITIVE_INFINITY) : first;
  if (!(first <= last)) {
    throw new InputError(`--round is ${shown(text)}, but must be a round, a range such as 2-5 or 10-, or acquisition.`);
  }
  return ({ round }) => round >= first && round <= last;
}
