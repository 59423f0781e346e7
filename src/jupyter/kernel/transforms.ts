// What the kernel changes in a cell, in tslab's second step of compiling it: from JavaScript to CommonJS.
import * as ts from '@tslab/typescript-for-tslab';
import { isReference, resolver } from '../../sweeps/sending/syntax';

type Transform = ts.TransformerFactory<ts.SourceFile>;

const make = ts.factory;
const member = (of: string, name: string): ts.Expression =>
  make.createPropertyAccessExpression(make.createIdentifier(of), name);

/** Every loop and await checks the stop button (stop.ts). In a worker, the checks do nothing. */
export const checkingStop: Transform = (context) => {
  const ifPresent = make.createToken(ts.SyntaxKind.QuestionDotToken);
  const check = (name: string): ts.Expression =>
    make.createCallChain(member('globalThis', name), ifPresent, undefined, []);
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isAwaitExpression(node)) {
      const both = [ts.visitEachChild(node, visit, context), check('__resume')];
      return make.createElementAccessExpression(make.createArrayLiteralExpression(both), 0);
    }
    if (!ts.isIterationStatement(node, false)) return ts.visitEachChild(node, visit, context);
    const name = ts.isForOfStatement(node) && node.awaitModifier ? '__resume' : '__loop';
    const checked = (body: ts.Node): ts.Node =>
      make.createBlock([make.createExpressionStatement(check(name)), body as ts.Statement]);
    const visitPart = (x: ts.Node): ts.Node =>
      x === node.statement ? checked(visit(x)) : visit(x);
    return ts.visitEachChild(node, visitPart, context);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

/** A variable of an earlier cell becomes `exports.name`, unless a nearer one hides it. */
export function reachingEarlier(isEarlier: (name: string) => boolean): Transform {
  return (context) => (file) => {
    const declarationOf = resolver(file);
    const isOuter = (node: ts.Identifier): boolean =>
      isEarlier(node.text) && isReference(node) && !declarationOf(node.text, node);
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isShorthandPropertyAssignment(node) && isOuter(node.name)) {
        const fallback = ts.visitNode(node.objectAssignmentInitializer, visit) as ts.Expression;
        const variable = member('exports', node.name.text);
        const value = fallback ? make.createAssignment(variable, fallback) : variable;
        return make.createPropertyAssignment(node.name.text, value);
      }
      if (!ts.isIdentifier(node) || !isOuter(node)) return ts.visitEachChild(node, visit, context);
      const { parent } = node;
      const variable = ts.setTextRange(member('exports', node.text), node);
      const callee = ts.isCallExpression(parent) ? parent.expression : Reflect.get(parent, 'tag');
      // So that `exports` is not the call's `this`.
      return callee === node ? make.createComma(make.createNumericLiteral(0), variable) : variable;
    };
    return ts.visitEachChild(file, visit, context);
  };
}

/** The member of a cell's `exports` that takes its variables (variables.ts). */
export const SHARE = '__share';

/**
 * tslab ends a cell with `export { a, b }`, which copies their values. This puts a call after each
 * declaration instead, which shares the variable itself. `const a = …, b = …` becomes two
 * statements, so that an error in the second does not lose the first.
 */
export const sharingVariables: Transform = () => {
  const arrow = (names: string[], body: ts.Expression): ts.Expression => {
    const parameters = names.map((x) => make.createParameterDeclaration(undefined, undefined, x));
    return make.createArrowFunction(undefined, undefined, parameters, undefined, undefined, body);
  };
  const share = (name: ts.Identifier, declaration: ts.Node): ts.Statement => {
    const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
    const mutable = isVariable && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
    const value = `${name.text}_`;
    return make.createExpressionStatement(
      make.createCallExpression(member('exports', SHARE), undefined, [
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
        const isHere = ts.findAncestor(declaration, (x) => x === ts.getParseTreeNode(node));
        return isHere ? share(name, declaration!) : [];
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
};

/** Whether a cell declares a name, from its compiled text. */
export function declares(code: string, name: string): boolean {
  return code.includes(`exports.${SHARE}(${JSON.stringify(name)},`);
}
