// The compiler knows the variables of earlier cells from a text of their declarations. tslab renews
// it only after a cell that succeeds, and so loses what a failed cell had already assigned.
import * as ts from '@tslab/typescript-for-tslab';
import { parse } from '../../sweeps/sending/syntax';

/** The declarations after a cell that did not get as far as assigning the `unreached` names. */
export function partlyRenewed(before: string, after: string, unreached: Set<string>): string {
  const isUnreached = (name: string | undefined): boolean => unreached.has(name!);
  return only(after, (name) => !isUnreached(name)) + only(before, isUnreached);
}

/** The compiler leaves out some of a cell's names, such as a `var` in a block. These get no type. */
export function completed(declarations: string, names: Iterable<string>): string {
  const present = new Set(split(declarations).map(([name]) => name));
  const missing = [...names].filter((name) => !present.has(name));
  return declarations + missing.map((name) => `declare var ${name}: any;\n`).join('');
}

/** `wanted` is asked of the name of each value. Anything else, such as a type, has none. */
function only(declarations: string, wanted: (name: string | undefined) => boolean): string {
  const kept = split(declarations).filter(([name]) => wanted(name));
  return kept.map(([, text]) => `${text}\n`).join('');
}

function split(declarations: string): ReturnType<typeof parts> {
  return parse(declarations).statements.flatMap(parts);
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
