// Two changes to the JavaScript that tslab makes of a cell:
// - every loop and await checks the stop button;
// - `{ name }` finds a variable of an earlier cell, which tslab leaves undefined.
import * as ts from '@tslab/typescript-for-tslab';
import { CHECKS } from './stop';

export interface Rewritten {
  code: string;
  /** Where a position in `code` was before. */
  original(position: number): number;
}

export function rewrite(code: string, earlier: object = {}): Rewritten {
  const file = ts.createSourceFile('cell.js', code, ts.ScriptTarget.Latest, true);
  let checker: ts.TypeChecker | undefined;
  let result = '';
  let copied = 0;
  const shifts: { from: number; by: number }[] = [];
  const insert = (position: number, text: string): void => {
    result += code.slice(copied, position) + text;
    copied = position;
    shifts.push({ from: result.length, by: result.length - position });
  };
  const visit = (node: ts.Node): void => {
    const [before, after] = wrapping(node);
    if (before) insert(node.getStart(), before);
    ts.forEachChild(node, visit);
    if (after) insert(node.end, after);
  };
  const wrapping = (node: ts.Node): string[] => {
    const { parent } = node;
    if (parent && ts.isIterationStatement(parent, false) && parent.statement === node) {
      const awaits = ts.isForOfStatement(parent) && parent.awaitModifier;
      return [`{ ${awaits ? CHECKS.resume : CHECKS.loop}; `, ' }'];
    }
    if (ts.isAwaitExpression(node)) return ['[', `, ${CHECKS.resume}][0]`];
    if (ts.isShorthandPropertyAssignment(node) && Object.hasOwn(earlier, node.name.text)) {
      checker ??= checkerOf(file);
      const local = checker.getShorthandAssignmentValueSymbol(node)?.declarations?.length;
      if (!local) return [`${node.name.text}: exports.`];
    }
    return [];
  };
  visit(file);
  return {
    code: result + code.slice(copied),
    original: (position) => position - (shifts.findLast(({ from }) => from <= position)?.by ?? 0),
  };
}

/** Knows the names that the file itself declares, and no others. */
function checkerOf(file: ts.SourceFile): ts.TypeChecker {
  const options = { allowJs: true, noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return ts.createProgram([file.fileName], options, host).getTypeChecker();
}
