// A transform for the AssemblyScript compiler: `for (a; b; c) d` becomes `a; if (b) do { d; c } while (b)`.
// V8 moves a value that is used only in a loop into that loop, unless the body runs before every exit.
import { Node, NodeKind } from 'assemblyscript';
import { Transform } from 'assemblyscript/transform';

/** @typedef {import('assemblyscript').Statement} Statement */

/** @param {import('assemblyscript').ForStatement} loop @returns {Statement} */
function rotated(loop) {
  const { initializer, condition, incrementor, body, range } = loop;
  // In a `do` loop, `continue` would skip the step.
  if (!condition || /\bcontinue\b/.test(range.toString())) return loop;
  const steps = incrementor ? [body, Node.createExpressionStatement(incrementor)] : [body];
  const repeat = Node.createDoStatement(Node.createBlockStatement(steps, range), condition, range);
  const guarded = Node.createIfStatement(condition, repeat, null, range);
  return Node.createBlockStatement(initializer ? [initializer, guarded] : [guarded], range);
}

/** @param {Statement} statement @returns {Statement} */
function visit(statement) {
  const parts = /** @type {Record<string, Statement | null> & { statements?: Statement[] }} */ (
    /** @type {unknown} */ (statement)
  );
  if (parts.statements) parts.statements = parts.statements.map(visit);
  for (const name of ['body', 'ifTrue', 'ifFalse']) if (parts[name]) parts[name] = visit(parts[name]);
  return statement.kind === NodeKind.For
    ? rotated(/** @type {import('assemblyscript').ForStatement} */ (statement))
    : statement;
}

export default class RotateLoops extends Transform {
  /** @param {import('assemblyscript').Parser} parser */
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) source.statements = source.statements.map(visit);
  }
}
