// Corrections to tslab's two steps of compiling a cell.
import * as ts from '@tslab/typescript-for-tslab';

/** The places in a node where an identifier is a name being given or picked, and not a variable. */
const NAMING = ['name', 'propertyName', 'label'];

/**
 * tslab puts `exports.` before every identifier that an earlier cell declared, even a property's,
 * as in `const { reliability: p } = parameters`. With this, its walk passes over such names.
 */
export function sparingNames(visitEachChild: typeof ts.visitEachChild): typeof visitEachChild {
  return (node: ts.Node, visit: ts.Visitor, context: ts.TransformationContext) => {
    if (visit.name !== 'wrapPrevIdentifier') return visitEachChild(node, visit, context);
    const isName = (child: ts.Node): boolean =>
      ts.isIdentifier(child) && NAMING.some((key) => Reflect.get(node, key) === child);
    return visitEachChild(node, (child) => (isName(child) ? child : visit(child)), context);
  };
}

/**
 * A variable is kept for later cells when its statement ends. So `const a = …, b = …` becomes two
 * statements, and an error in the second does not lose the first.
 */
export function oneVariableEach({
  factory,
}: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const split = (statement: ts.Statement): ts.Statement[] => {
    if (!ts.isVariableStatement(statement)) return [statement];
    const { declarations, flags } = statement.declarationList;
    if (declarations.length === 1) return [statement];
    return declarations.map((one) =>
      factory.createVariableStatement(
        statement.modifiers,
        factory.createVariableDeclarationList([one], flags),
      ),
    );
  };
  return (file) => factory.updateSourceFile(file, file.statements.flatMap(split));
}
