// Rewrites what people type, and YAML forbids or misreads, into what they mean. No line moves.

const MARKDOWN_FENCE = /^```\w*[ \t]*$/gm;
/** A whole line commented out as in C, MATLAB or an INI file. */
const FOREIGN_COMMENT = /^[ \t]*(\/\/|;|%(?!YAML|TAG)).*/gm;
const PYTHON_PAIR = /(?<=[[, ])\(([-+\d.e ]{1,40},[-+\d.e ]{1,40})\)(?= ?[,\]]|$)/gm;
const QUOTED_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'|(?<=^|\s)#.*|(?<!:)\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** YAML reads JSON with trailing commas and single quotes, but not with JavaScript's comments. */
function blankJsonComments(text: string): string {
  return text.replace(QUOTED_OR_COMMENT, (match) => (match.startsWith('/') ? match.replace(/./g, ' ') : match));
}

/** In "data\new.mat", the backslash is a Windows separator and `\n` is no line break. */
function protectWindowsPath(text: string): string {
  return text.replace(
    /(\bfile["']? {0,8}:[ \t]{0,80}")((?:[^"\\\n]|\\.){1,4096})"/gi,
    (match, start: string, path: string) => {
      const escaped = !path.replace(/\\([\\/"]|u[\da-f]{4}|x[\da-f]{2})/gi, '').includes('\\');
      return escaped ? match : `${start}${path.replaceAll('\\', '\\\\')}"`;
    },
  );
}

/** Web pages and word processors put no-break spaces where plain ones were. */
function plainSpaces(text: string): string {
  return text
    .replace(/^[\p{Zs}\t\p{Cf}]+|[:,-]\p{Zs}|\p{Zs}#/gmu, (match) =>
      match.replace(/\p{Zs}/gu, ' ').replace(/\p{Cf}/gu, ''),
    )
    .replace(/^([ \t]*[\w.]+)：/gm, '$1: ');
}

/** YAML takes `rounds:15` and `rounds = 15` for plain text. */
function separateKeys(text: string): string {
  return text.replace(/^([ \t]*(?:- +)?[a-z][\w.]+)(?::(?=\S)|[ \t]*=)/gim, '$1: ');
}

/** Text in brackets or braces, on a command line. */
export function repairFlowText(text: string): string {
  return protectWindowsPath(plainSpaces(text)).replace(PYTHON_PAIR, '[$1]');
}

export function repairText(text: string): string {
  const spaced = repairFlowText(text.replace(MARKDOWN_FENCE, ''));
  const json = blankJsonComments(spaced);
  // Within braces, indentation means nothing, so tabs can go at once.
  if (/^\s*\{/.test(json.replace(/^[ \t]*#.*/gm, ''))) return json.replace(/^[ \t]+/gm, ' ');
  return separateKeys(spaced.replace(FOREIGN_COMMENT, ''));
}

/** The text with its indentation in spaces, as an editor with tab stops every `width` columns shows it. */
export function expandTabs(text: string, width: number): string {
  return text.replace(/^[ \t]+/gm, (indent) => {
    let column = 0;
    for (const character of indent) column += character === '\t' ? width - (column % width) : 1;
    return ' '.repeat(column);
  });
}
