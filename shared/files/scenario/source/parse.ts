// YAML or JSON text to `Mapping`s, lists and strings. Every scalar stays text, because only its key can tell what
// `010`, `no` or `1e3` stands for.
import {
  Composer,
  CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
} from 'yaml';
import type { InputError } from '../../../errors.js';
import { FILE_LIMITS } from '../schema/limits.js';
import { clipped, grouped } from '../schema/wording.js';
import { type Entry, entriesOf, Mapping } from '../values/mapping.js';
import { problemAt, scenarioError } from '../values/problems.js';

const MISSING_COMMA = 'A comma may be missing after a value.';
const JSON_CAUSES = new Map([
  ['BLOCK_IN_FLOW', MISSING_COMMA],
  ['MULTILINE_IMPLICIT_KEY', MISSING_COMMA],
]);
const YAML_CAUSES = new Map([
  ['BLOCK_AS_IMPLICIT_KEY', 'Check that this line and the next are indented alike, with one "key: value" on each.'],
  ['MULTILINE_IMPLICIT_KEY', 'A key needs a colon and a space after it.'],
  ['BAD_DQ_ESCAPE', 'Within double quotes, a backslash must be doubled. Single quotes need no escapes.'],
]);

class TextReader {
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, { value: unknown; size: number }>();
  private aliases = 0;
  private values = 0;

  constructor(
    private readonly text: string,
    private readonly source: string,
    private readonly numberLines: boolean,
  ) {}

  read(): unknown {
    const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, resolveKnownTags: false });
    const documents = [...composer.compose(this.tokens(), true, this.text.length)];
    for (const document of documents) this.checkSyntax(document);
    const [first, second] = documents.filter(({ contents }) => contents && !(isScalar(contents) && !contents.value));
    if (second) throw this.error(second.range[0], 'A second YAML document starts here. A file holds one scenario.');
    return first ? this.toValue(first.contents) : null;
  }

  /** Feeds the parser by hand, to stop at deep nesting before the composer recurses into it. */
  private *tokens(): Generator<CST.Token> {
    const parser = new Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    let tokens = 0;
    for (const lexeme of new Lexer().lex(this.text)) {
      yield* parser.next(lexeme);
      // The stack also holds the document and the scalar in hand.
      if (parser.stack.length > FILE_LIMITS.nesting + 2) {
        throw this.error(parser.offset, `Lists and mappings are nested more than ${FILE_LIMITS.nesting} deep.`);
      }
      if (lexeme !== CST.SCALAR && lexeme.trim() && ++tokens > FILE_LIMITS.tokens)
        throw this.tooManyTokens(parser.offset);
    }
    yield* parser.end();
  }

  private checkSyntax({ errors: [error] }: Document): void {
    if (!error) return;
    const offset = Math.min(error.pos[0], this.text.trimEnd().length);
    const line = this.text.split('\n')[this.lines.linePos(offset).line - 1].trim();
    const causes = this.text.trimStart().startsWith('{') ? JSON_CAUSES : YAML_CAUSES;
    const cause = causes.get(error.code) ?? `${clipped(error.message)}.`;
    throw this.error(offset, `‘${clipped(line)}’ cannot be read as YAML or JSON. ${cause}`);
  }

  private toValue(node: unknown): unknown {
    if (!isNode(node)) return '';
    const offset = node.range?.[0] ?? 0;
    if (isAlias(node)) return this.followAlias(node.source, offset);
    const before = this.values++;
    let value: unknown = '';
    if (isSeq(node)) value = node.items.map((item) => this.toValue(item));
    else if (isMap(node)) value = this.toMapping(node.items);
    else if (isScalar(node)) {
      const text = node.source ?? String(node.value);
      value = node.type === 'PLAIN' && /^(~|null)$/i.test(text) ? null : text;
    }
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.values - before });
    return value;
  }

  private followAlias(name: string, offset: number): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) throw this.error(offset, `The alias *${clipped(name)} needs an anchor that ends before it.`);
    if (++this.aliases > FILE_LIMITS.aliases) {
      throw this.error(offset, `There are more than ${grouped(FILE_LIMITS.aliases)} aliases.`);
    }
    this.values += anchor.size;
    if (this.values > FILE_LIMITS.tokens) throw this.tooManyTokens(offset);
    return anchor.value;
  }

  private toMapping(pairs: readonly { key: unknown; value: unknown }[]): Mapping {
    const entries = pairs.map(({ key, value }): Entry => {
      const offset = (isNode(key) && key.range?.[0]) || 0;
      if (!isScalar(key)) throw this.error(offset, 'A key must be a name.');
      const name = (key.source ?? String(key.value)).trim();
      const line = this.lineAt(offset);
      // Within braces, YAML takes `count:4` for a key without a value.
      const joined = value === null ? /^([\w.]+) *[:=] *(.+)$/.exec(name) : null;
      return joined ? { name: joined[1], value: joined[2], line } : { name, value: this.toValue(value), line };
    });
    const own = entries.filter(({ name }) => name !== '<<');
    const names = new Set(own.map(({ name }) => name));
    for (const merge of entries.filter(({ name }) => name === '<<')) {
      for (const entry of [merge.value].flat().flatMap((mapping) => entriesOf(mapping) ?? [merge])) {
        if (!names.has(entry.name)) own.push(entry);
        names.add(entry.name);
      }
    }
    return new Mapping(own);
  }

  private lineAt(offset: number): number | undefined {
    return this.numberLines ? this.lines.linePos(offset).line : undefined;
  }

  private tooManyTokens(offset: number): InputError {
    return this.error(offset, `There are more than ${grouped(FILE_LIMITS.tokens)} tokens, with every alias expanded.`);
  }

  private error(offset: number, text: string): InputError {
    return scenarioError([problemAt({ source: this.source, line: this.lineAt(offset) }, '', text)]);
  }
}

/** `source` names the text in errors. Text from a command line has no lines worth numbering. */
export function parseYaml(text: string, source: string, numberLines = true): unknown {
  return new TextReader(text, source, numberLines).read();
}
