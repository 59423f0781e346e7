// Corrections to tslab's two steps of compiling a cell.
import * as ts from '@tslab/typescript-for-tslab';
import { isNaming } from '../../sweeps/sending/syntax';

/**
 * tslab puts `exports.` before every identifier that an earlier cell declared, even a property's,
 * as in `const { reliability: p } = parameters`. With this, its walk passes over such names.
 */
export function sparingNames(visitEachChild: typeof ts.visitEachChild): typeof visitEachChild {
  return (node: ts.Node, visit: ts.Visitor, context: ts.TransformationContext) => {
    if (visit.name !== 'wrapPrevIdentifier') return visitEachChild(node, visit, context);
    const isName = (child: ts.Node): boolean => ts.isIdentifier(child) && isNaming(node, child);
    return visitEachChild(node, (child) => (isName(child) ? child : visit(child)), context);
  };
}

/** The member of a cell's `exports` that takes its variables (variables.ts). */
export const SHARE = '__share';

/**
 * tslab ends a cell with `export { a, b }`, which copies their values. This puts a call after each
 * declaration instead, which shares the variable itself. `const a = …, b = …` becomes two
 * statements, so that an error in the second does not lose the first.
 */
export function sharingVariables({
  factory: make,
}: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const arrow = (names: string[], body: ts.Expression): ts.Expression => {
    const parameters = names.map((x) => make.createParameterDeclaration(undefined, undefined, x));
    return make.createArrowFunction(undefined, undefined, parameters, undefined, undefined, body);
  };
  const share = (name: ts.Identifier, declaration: ts.Node): ts.Statement => {
    const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    const mutable = isVariable && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
    const value = `${name.text}_`;
    const method = make.createPropertyAccessExpression(make.createIdentifier('exports'), SHARE);
    return make.createExpressionStatement(
      make.createCallExpression(method, undefined, [
        make.createStringLiteral(name.text),
        mutable ? make.createTrue() : make.createFalse(),
        arrow([], name),
        arrow([value], make.createAssignment(name, make.createIdentifier(value))),
      ]),
    );
  };
  return (file) => {
    const list = file.statements.findLast(ts.isExportDeclaration);
    if (!list?.exportClause || !ts.isNamedExports(list.exportClause)) return file;
    const { elements } = list.exportClause;
    const locals = Reflect.get(file, 'locals') as ts.SymbolTable;
    const sharesOf = (node: ts.Node): ts.Statement[] =>
      elements.flatMap(({ name }) => {
        const declaration = locals.get(name.escapedText)?.declarations?.[0];
        return ts.findAncestor(declaration, (x) => x === node) ? share(name, declaration!) : [];
      });
    const statements = file.statements.flatMap((statement) => {
      if (statement === list) return [];
      if (!ts.isVariableStatement(statement)) return [statement, ...sharesOf(statement)];
      const { declarations, flags } = statement.declarationList;
      return declarations.flatMap((one) => {
        const alone = make.createVariableDeclarationList([one], flags);
        return [make.createVariableStatement(statement.modifiers, alone), ...sharesOf(one)];
      });
    });
    return make.updateSourceFile(file, statements);
  };
}

/** The names that a cell declares, from its compiled text. */
export function declaredIn(code: string): string[] {
  const calls = code.matchAll(new RegExp(`^exports\\.${SHARE}\\((".+?")`, 'gm'));
  return Array.from(calls, ([, name]) => JSON.parse(name));
}
