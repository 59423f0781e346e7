// `--set name=value`. As in papermill, the values go in a cell of their own after the one tagged
// `parameters`: the notebook shows what made its outputs, and the next plain run removes it.
import * as ts from '@tslab/typescript-for-tslab';
import { InputError, quote, unknownName } from '../support/errors';
import { type Cell, hasTag, INJECTED, type Notebook, sourceOf } from './notebook';

/** Gives each notebook those of the values that it has parameters for. */
export function setParameters(notebooks: Notebook[], values: Record<string, string>): void {
  const declared = notebooks.map(parametersOf);
  const known = [...new Set(declared.flatMap((kinds) => [...kinds.keys()]))];
  const unknown = Object.keys(values).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(unknownName('parameter', unknown, known));

  notebooks.forEach(({ cells, nbformat_minor = 0 }, index) => {
    const own = Object.entries(values)
      .filter(([name]) => declared[index].has(name))
      .map(([name, text]) => [name, valueOf(name, text, declared[index].get(name))]);
    if (own.length === 0) return;
    const cell: Cell = {
      cell_type: 'code',
      id: nbformat_minor >= 5 ? INJECTED : undefined, // earlier formats forbid it
      metadata: { tags: [INJECTED] },
      source:
        '// From --set. Delete this cell to use the values above.\n' +
        `void Object.assign(parameters, ${JSON.stringify(Object.fromEntries(own))});`,
    };
    cells.splice(cells.findIndex((other) => hasTag(other, 'parameters')) + 1, 0, cell);
  });
}

/** The keys of `const parameters = { … }`, each with the syntax of its default. */
function parametersOf({ cells }: Notebook): Map<string, ts.SyntaxKind | undefined> {
  const cell = cells.find((other) => hasTag(other, 'parameters'));
  const file = ts.createSourceFile('cell.ts', cell ? sourceOf(cell) : '', ts.ScriptTarget.Latest);
  let value = file.statements
    .filter(ts.isVariableStatement)
    .flatMap((statement) => [...statement.declarationList.declarations])
    .find(({ name }) => name.getText(file) === 'parameters')?.initializer;
  while (value && (ts.isAsExpression(value) || ts.isSatisfiesExpression(value))) {
    value = value.expression;
  }
  const properties = value && ts.isObjectLiteralExpression(value) ? value.properties : [];
  const kinds = new Map<string, ts.SyntaxKind | undefined>();
  for (const property of properties) {
    const kind = ts.isPropertyAssignment(property) ? property.initializer.kind : undefined;
    if (property.name && 'text' in property.name) kinds.set(property.name.text, kind);
  }
  return kinds;
}

/** JSON, or else text. What looks like a number stays text if the default is text. */
function valueOf(name: string, text: string, kind: ts.SyntaxKind | undefined): unknown {
  const { NumericLiteral, StringLiteral, NoSubstitutionTemplateLiteral } = ts.SyntaxKind;
  const { ArrayLiteralExpression, TrueKeyword, FalseKeyword } = ts.SyntaxKind;
  let value: unknown = text;
  if (text.trim() !== '' && Number.isFinite(Number(text))) {
    const isText = kind === StringLiteral || kind === NoSubstitutionTemplateLiteral;
    if (kind === NumericLiteral || !(isText || /^0\w/.test(text))) value = Number(text);
  } else {
    try {
      value = JSON.parse(text);
    } catch {
      // It is text.
    }
  }
  const refuse = (expected: string): never => {
    throw new InputError(`--set ${name} takes ${expected}, not ${quote(value)}`);
  };
  if (kind === NumericLiteral && !Number.isFinite(value)) refuse('a number');
  if (kind === ArrayLiteralExpression && !Array.isArray(value)) refuse('a list such as [2,3]');
  if ((kind === TrueKeyword || kind === FalseKeyword) && typeof value !== 'boolean') {
    refuse('true or false');
  }
  return value;
}
