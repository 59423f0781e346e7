// Three changes to the JavaScript that tslab makes of a cell:
// - every loop and await checks the stop button;
// - `{ name }` finds a variable of an earlier cell, which tslab leaves undefined;
// - a function of an earlier cell is not called with `exports` as its `this`.
import * as ts from '@tslab/typescript-for-tslab';
import { parse, resolver } from '../../sweeps/sending/syntax';
import { CHECKS } from './stop';

export interface Rewritten {
  code: string;
  /** Where a position in `code` was before. */
  original(position: number): number;
}

/** `earlier` has the variables of the cells so far, if the code is a cell. */
export function rewrite(code: string, earlier?: ReadonlyMap<string, unknown>): Rewritten {
  const file = parse(code);
  let declarationOf: ReturnType<typeof resolver> | undefined;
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
    if (ts.isPropertyAccessExpression(node) && earlier?.has(node.name.text)) {
      const callee = ts.isCallExpression(parent) ? parent.expression : Reflect.get(parent, 'tag');
      if (callee === node && node.expression.getText() === 'exports') return ['(0, ', ')'];
    }
    if (ts.isShorthandPropertyAssignment(node) && earlier?.has(node.name.text)) {
      declarationOf ??= resolver(file);
      if (!declarationOf(node.name.text, node)) return [`${node.name.text}: exports.`];
    }
    return [];
  };
  visit(file);
  return {
    code: result + code.slice(copied),
    original: (position) => position - (shifts.findLast(({ from }) => from <= position)?.by ?? 0),
  };
}

/** Takes that `exports.` out of a message that quotes a cell's code. */
export function asWritten(message: string): string {
  return message.replace(/\(0 ?, exports\.(\w+)\)|(?<![\w./])exports\.(\w)/g, '$1$2');
}
