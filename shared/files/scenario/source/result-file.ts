// A result holds the scenario that repeats it. Results can be huge, so this reads no further than it must.
import { RESULT_FORMAT_VERSION } from '../../result/types.js';
import { problemAt, scenarioError } from '../values/problems.js';

/** Members that a run's or a sweep's result has, and a scenario has not. */
const RESULT_MEMBERS = ['serving', 'acquisitionMs', 'overhead', 'points'];

interface Member {
  start: number;
  /** Undefined if the text ends first. */
  end?: number;
}

/** Where the value of each member of a JSON object lies. The text may be cut off. */
function findMembers(text: string): Map<string, Member> {
  const members = new Map<string, Member>();
  let depth = 0;
  let name = '';
  let open: Member | undefined;
  for (const { 0: token, index } of text.matchAll(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[{}[\]:,]/g)) {
    if (token === '{' || token === '[') depth++;
    else if (depth > 1) depth -= token === '}' || token === ']' ? 1 : 0;
    else if (token === ':') {
      open = { start: index + 1 };
      members.set(name, open);
    } else if (token.startsWith('"')) name = token.slice(1, -1);
    else if (open) open.end ??= index;
  }
  return members;
}

/** The text of a result's `scenario`, on its original lines, or undefined if the text is no result. */
export function scenarioTextOfResult(text: string, source: string): string | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  const members = findMembers(text);
  const scenario = members.get('scenario');
  if (scenario?.end === undefined || !RESULT_MEMBERS.some((name) => members.has(name))) return undefined;

  const versionAt = members.get('formatVersion');
  const version = versionAt ? Number(text.slice(versionAt.start, versionAt.end)) : RESULT_FORMAT_VERSION;
  if (version > RESULT_FORMAT_VERSION) {
    const cause = `This result has formatVersion ${version}, but this version of ecsi-emulator reads up to ${RESULT_FORMAT_VERSION}. Install a newer one.`;
    throw scenarioError([problemAt({ source }, 'formatVersion', cause)]);
  }
  return text.slice(0, scenario.start).replace(/[^\n]+/g, '') + text.slice(scenario.start, scenario.end);
}
