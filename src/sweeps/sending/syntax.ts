// What a function's text says of it: the outside names that it uses, and how it uses them.
import * as ts from '@tslab/typescript-for-tslab';
import type { Origin } from './closure';

/** The uses of a name, or of a member such as the `b` of `a.b`. */
export interface Use {
  /** Whether it is used by itself, and not only for its members. */
  whole: boolean;
  called: boolean;
  written: boolean;
  members: Map<string, Use>;
}

export interface Syntax {
  /** An expression that makes it. For a method, that is an object with the one method. */
  code: string;
  isMethod: boolean;
  isClass: boolean;
  /** The name by which a `function` may call itself. */
  ownName?: string;
  uses: Map<string, Use>;
  /** Whether it does more with its `this` than pass it on. */
  usesThis: boolean;
  hasPrivateFields: boolean;
  /** What it uses that means nothing away from where it was written, such as an outer `this`. */
  obstacle?: string;
}

/** Parts of the compiler that its declarations leave out. Its version is pinned. */
const { isAssignmentTarget, findUseStrictPrologue } = ts as unknown as {
  isAssignmentTarget(node: ts.Node): boolean;
  findUseStrictPrologue(statements: readonly ts.Statement[]): ts.Statement | undefined;
};
type Parsed = ts.SourceFile & { parseDiagnostics: unknown[] };
type Resolve = (
  name: string,
  at: ts.Node,
  kind: number,
  noGlobals: boolean,
) => ts.Symbol | undefined;

/** The kernel's checks of the stop button, which do nothing in a worker. */
const STOP_CHECK = /^globalThis\.__(loop|resume)$/;

/** A worker looks at each `this` that may be its global object (own-run.ts). A tag needs no brackets. */
const GUARDED_THIS = '__this`${this}`';

const analysed = new Map<string, Syntax>();

export function syntaxOf(source: string): Syntax {
  if (!analysed.has(source)) analysed.set(source, analyse(source));
  return analysed.get(source)!;
}

/** As TypeScript, since in JavaScript the compiler takes `a.b = c` for a declaration of `a`. */
export function parse(code: string): Parsed {
  return ts.createSourceFile('code.ts', code, ts.ScriptTarget.Latest, true) as Parsed;
}

/** Finds the declaration, in this file, that a name has at a place. */
export function resolver(file: ts.SourceFile): (name: string, at: ts.Node) => ts.Node | undefined {
  const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.Latest };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
  const { resolveName } = checker as unknown as { resolveName: Resolve };
  return (name, at) => resolveName(name, at, ts.SymbolFlags.Value, false)?.declarations?.[0];
}

function analyse(source: string): Syntax {
  let file = parse(`(${source})`);
  const isMethod = file.parseDiagnostics.length > 0;
  if (isMethod) file = parse(`({${source}})`);
  const syntax: Syntax = {
    ...{ code: file.text, isMethod, isClass: false, uses: new Map() },
    ...{ usesThis: false, hasPrivateFields: false },
  };
  if (file.parseDiagnostics.length > 0) return { ...syntax, obstacle: excerpt(source) };

  const brackets = (file.statements[0] as ts.ExpressionStatement).expression;
  const { expression } = brackets as ts.ParenthesizedExpression;
  const root = ts.isObjectLiteralExpression(expression) ? expression.properties[0] : expression;
  if (ts.isFunctionExpression(root)) syntax.ownName = root.name?.text;
  const replaced = ts.isClassExpression(root) ? alreadyRun(root) : new Map<ts.Node, string>();
  const declarationOf = resolver(file);
  const refuse = (node: ts.Node): void => void (syntax.obstacle ??= excerpt(node.getText()));

  const visit = (node: ts.Node): void => {
    if (replaced.has(node)) return;
    const { kind, parent } = node;
    const isThis = kind === ts.SyntaxKind.ThisKeyword;
    if (isThis || kind === ts.SyntaxKind.SuperKeyword || ts.isMetaProperty(node)) {
      const owner = ownerOf(node);
      if (!owner || (owner === root && !isThis)) refuse(node);
      if (isThis && !ts.findAncestor(node, ts.isClassLike)) replaced.set(node, GUARDED_THIS);
      syntax.usesThis ||= owner === root && !ts.isCallExpression(parent);
    } else if (kind === ts.SyntaxKind.ImportKeyword) {
      refuse(node);
    } else if (ts.isPrivateIdentifier(node)) {
      const declared = parent.parent === root && ts.isClassElement(parent);
      if (!ts.findAncestor(node, ts.isClassLike) || (declared && isStatic(parent))) refuse(node);
      syntax.hasPrivateFields ||= declared;
    } else if (ts.isClassStaticBlockDeclaration(node) && parent === root) {
      refuse(node);
    } else if (ts.isComputedPropertyName(node) && [parent, parent.parent].includes(root)) {
      if (!/^\[Symbol\.\w+\]$/.test(node.getText())) refuse(node);
    } else if (ts.isIdentifier(node) && isReference(node)) {
      const declaration = declarationOf(node.text, node);
      if (node.text === 'arguments') {
        if (!ownerOf(node)) refuse(node);
      } else if (!declaration || (declaration === root && syntax.ownName)) {
        record(node, syntax.uses);
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(root);

  for (const [node, text] of [...replaced].reverse()) {
    syntax.code = syntax.code.slice(0, node.getStart()) + text + syntax.code.slice(node.end);
  }
  return { ...syntax, isClass: ts.isClassExpression(root) };
}

/**
 * The parts of a class that ran when it was declared, each with the text to put in its place. They
 * might now give something else, so what they gave is sent: its parent and its static fields.
 */
function alreadyRun({ heritageClauses, members }: ts.ClassExpression): Map<ts.Node, string> {
  const replaced = new Map<ts.Node, string>();
  if (heritageClauses) replaced.set(heritageClauses[0], 'extends (class {})');
  for (const member of members) {
    if (!ts.isPropertyDeclaration(member) || ts.isPrivateIdentifier(member.name)) continue;
    if (isStatic(member)) replaced.set(member, ';');
  }
  return replaced;
}

/** The start of some code, on one line. */
function excerpt(code: string): string {
  return code.replace(/\s+/g, ' ').slice(0, 40);
}

function isStatic(member: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
}

/** The function or class member that gives `this` its meaning at a place. */
function ownerOf(node: ts.Node): ts.Node | undefined {
  const binds = (x: ts.Node): boolean =>
    ts.isClassElement(x) || (ts.isFunctionLike(x) && !ts.isArrowFunction(x));
  return ts.findAncestor(node, binds);
}

/** Whether it names a variable, and not a property, a label or what is being declared. */
export function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  const names = ['name', 'propertyName', 'label'].map((key) => Reflect.get(parent, key));
  return ts.isShorthandPropertyAssignment(parent) || !names.includes(node);
}

function record(name: ts.Identifier, uses: Map<string, Use>): void {
  if (STOP_CHECK.test(name.parent.getText())) return;
  const useOf = (members: Map<string, Use>, key: string): Use => {
    const unused = { whole: false, called: false, written: false, members: new Map() };
    return members.get(key) ?? members.set(key, unused).get(key)!;
  };
  let node: ts.Node = name;
  let use = useOf(uses, name.text);
  while (ts.isPropertyAccessExpression(node.parent)) {
    use = useOf(use.members, node.parent.name.text);
    node = node.parent;
  }
  use.whole = true;
  use.called ||= ts.isCallExpression(node.parent) && node.parent.expression === node;
  use.written ||= isAssignmentTarget(node) || ts.isDeleteExpression(node.parent);
}

const scripts = new Map<string, Parsed>();

/** The innermost node at the place where a function starts, in the whole of its cell or file. */
function nodeAt({ script, line, column }: Origin): ts.Node {
  if (!scripts.has(script)) scripts.set(script, parse(script));
  const file = scripts.get(script)!;
  const position = file.getLineStarts()[line] + column;
  const holds = (node: ts.Node): boolean => node.pos <= position && position < node.end;
  let place: ts.Node = file;
  for (let inner; (inner = ts.forEachChild(place, (x) => (holds(x) ? x : undefined)));) {
    place = inner;
  }
  return place;
}

/** Whether a function is in strict mode, which changes the meaning of `this` and `arguments`. */
export function isStrict(origin: Origin): boolean {
  const makesStrict = (node: ts.Node): boolean => {
    const body = ts.isFunctionLike(node) ? (node as ts.FunctionDeclaration).body : node;
    const hasBody = body && (ts.isSourceFile(body) || (body !== node && ts.isBlock(body)));
    return ts.isClassLike(node) || !!(hasBody && findUseStrictPrologue(body.statements));
  };
  return origin.isModule || ts.findAncestor(nodeAt(origin), makesStrict) !== undefined;
}

/**
 * Whether a function can exist before a `const`, `let` or `class` that it uses has been reached.
 * Reading that variable then throws, but to the inspector it is merely undefined.
 */
export function mayPrecede(origin: Origin, name: string): boolean {
  const place = nodeAt(origin);
  const found = resolver(place.getSourceFile())(name, place);
  if (found && ts.isClassDeclaration(found)) return true;
  const declaration =
    found && ts.isBindingElement(found) ? ts.walkUpBindingElementsAndPatterns(found) : found;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) {
    return false;
  }
  if (!(declaration.parent.flags & ts.NodeFlags.BlockScoped)) return false;
  const block = declaration.parent.parent.parent;
  const hoisted = ts.findAncestor(place, (x) => ts.isFunctionDeclaration(x) && x.parent === block);
  return declaration.end > place.pos || hoisted !== undefined;
}
