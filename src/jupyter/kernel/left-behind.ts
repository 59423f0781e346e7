// When a name is declared again, the functions of the cell that declared it before keep the old
// variable. This tells the user, if such a function can still be reached from any variable.
import { types } from 'node:util';
import * as ts from '@tslab/typescript-for-tslab';
import { bindingOf, scopesOf, variablesOf } from '../../sweeps/sending/closure';
import { contentsOf, tagOf } from '../../sweeps/sending/contents';
import { isNative, knownValues, sourceOf } from '../../sweeps/sending/known';
import { CELLS } from '../../sweeps/sending/namespaces';
import { parse, syntaxOf } from '../../sweeps/sending/syntax';
import { type Binding, type Cell, headingOf } from './variables';

/** Bounds the search's time: it looks at so many functions, and so many parts of any one object. */
const MOST_SEARCHED = 2000;

interface OldVariable {
  name: string;
  cell: Cell;
  /** How its cell's code reads it: `power`, or `helpers_1.weigh` if it was imported. */
  path: string[];
}

export class LeftBehind {
  /** Those replaced by a constant of the same value, which do no harm until that is replaced. */
  private harmless: OldVariable[] = [];

  /** A line for each variable that `cell` has replaced, and that a function goes on reading. */
  after(cell: Cell, before: Map<string, Binding>, now: Map<string, Binding>): string[] {
    const replaced = this.harmless.filter(({ name }) => cell.declared.has(name));
    this.harmless = this.harmless.filter(({ name }) => !cell.declared.has(name));
    for (const [name, { cell: first, read }] of before) {
      const path = sourceOf(read).replace('() => ', '').split('.');
      if (cell.declared.has(name)) replaced.push({ name, cell: first, path });
    }
    const lines: string[] = [];
    let functions: Map<object, string> | undefined;
    for (const old of replaced.filter((x) => !isRerun(cell, x.cell) && isInFunction(x))) {
      const [was, is] = [before.get(old.name)!, now.get(old.name)!];
      if (!is.mutable && Object.is(was.read(), is.read())) {
        this.harmless.push(old);
        continue;
      }
      functions ??= functionsInUse(now);
      const holder = [...functions].find(([code]) => reads(code, old))?.[1];
      if (holder === undefined) continue;
      lines.push(
        `\`${holder}\` still uses the old \`${old.name}\`, of ${old.cell.name}. ` +
          `To change it, edit and rerun that cell: ${headingOf(old.cell)}`,
      );
    }
    return lines;
  }
}

/** If the client does not name its cells, a cell is known by its several names. */
function isRerun(cell: Cell, { id, declared }: Cell): boolean {
  if (id !== undefined) return id === cell.id;
  return declared.size > 1 && [...declared].every((name) => cell.declared.has(name));
}

/** Whether any function or class in its cell mentions it. If none does, no search is needed. */
function isInFunction({ name, cell }: OldVariable): boolean {
  const isCode = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isClassLike(node);
  const mentions = (node: ts.Node): boolean | undefined =>
    isCode(node) ? node.getText().includes(name) : ts.forEachChild(node, mentions);
  return !!mentions(parse(cell.source));
}

function reads(code: object, { cell, path: [name, member] }: OldVariable): boolean {
  const use = syntaxOf(sourceOf(code)).uses.get(name);
  if (!use || (member !== undefined && !use.members.has(member))) return false;
  return scopesOf(code).find((scope) => Object.hasOwn(scope, name))?.exports === cell.exports;
}

/** The functions written in cells that the variables lead to, each with the nearest variable. */
function functionsInUse(bindings: Map<string, Binding>): Map<object, string> {
  const known = knownValues();
  const found = new Map<object, string>();
  const add = (value: unknown, holder: string): void => {
    if (Object(value) !== value || known.has(value) || types.isProxy(value)) return;
    const object = value as object;
    if (!found.has(object) && !Object.hasOwn(object, '__esModule')) found.set(object, holder);
  };
  for (const [name, { read }] of bindings) add(read(), name);
  const functions = new Map<object, string>();
  let searched = 0;
  for (const [value, holder] of found) {
    const parts = contentsOf(value).slice(0, MOST_SEARCHED);
    if (typeof value === 'function' && ++searched <= MOST_SEARCHED) {
      const scopes = isNative(value) ? [] : scopesOf(value);
      if (scopes.some(({ exports }) => tagOf(exports) === CELLS)) {
        functions.set(value, holder);
        parts.push(...variablesOf(value, syntaxOf(sourceOf(value)).uses.keys()).values());
      } else if (isNative(value)) {
        parts.push(bindingOf(value));
      } else {
        // A wrapper from elsewhere. Its last scope is the top level of its file.
        parts.push(...scopes.slice(0, -1));
      }
    }
    for (const part of parts) add(part, holder);
  }
  return functions;
}
