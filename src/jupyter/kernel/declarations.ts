// The compiler knows the variables of earlier cells from a text of their declarations. tslab renews
// it only after a cell that succeeds, and so loses what a failed cell had already assigned.
import * as ts from '@tslab/typescript-for-tslab';

/** The names that a compiled cell declares. It begins by blanking them: `exports.a = void 0;`. */
export function declaredIn(code: string): string[] {
  const lines = code.match(/^(exports\.\S+ = )+void 0;$/gm) ?? [];
  return lines.flatMap((line) => line.match(/(?<=exports\.)\S+/g)!);
}

/** The declarations after a cell that did not get as far as assigning the `unreached` names. */
export function partlyRenewed(before: string, after: string, unreached: Set<string>): string {
  const isUnreached = (name: string | undefined): boolean => unreached.has(name!);
  return only(after, (name) => !isUnreached(name)) + only(before, isUnreached);
}

/** `wanted` is asked of the name of each value. Anything else, such as a type, has none. */
function only(declarations: string, wanted: (name: string | undefined) => boolean): string {
  const file = ts.createSourceFile('cells.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const split = file.statements.flatMap(parts);
  return split.map(([name, text]) => (wanted(name) ? `${text}\n` : '')).join('');
}

/** A statement as one for each name that it declares. */
function parts(statement: ts.Statement): [name: string | undefined, text: string][] {
  if (ts.isVariableStatement(statement)) {
    const { declarations } = statement.declarationList;
    const start = statement.getText().slice(0, declarations[0].getStart() - statement.getStart());
    return declarations.map((one) => [one.name.getText(), `${start}${one.getText()};`]);
  }
  if (ts.isImportDeclaration(statement) && statement.importClause) {
    const { name, namedBindings: bound, isTypeOnly } = statement.importClause;
    const imported = (local: ts.Identifier, clause: string): [string, string] => [
      local.text,
      `import ${isTypeOnly ? 'type ' : ''}${clause} from ${statement.moduleSpecifier.getText()};`,
    ];
    const others = !bound
      ? []
      : ts.isNamespaceImport(bound)
        ? [imported(bound.name, bound.getText())]
        : bound.elements.map((one) => imported(one.name, `{ ${one.getText()} }`));
    return name ? [imported(name, name.text), ...others] : others;
  }
  const isType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
  const { name } = statement as ts.DeclarationStatement;
  return [[isType ? undefined : name?.text, statement.getText()]];
}
