// Cost expressions are parsed into closures. They are never evaluated as code.
import jsep from 'jsep';
import { InputError, quote, unknownName } from '../support/errors';

type Formula = (age: number) => number;

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  // A factor of 0 wins over an overflow, so that (age < 5) * exp(age) is never NaN.
  ['*', (a, b) => (a === 0 || b === 0 ? 0 : a * b)],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
  ['<', (a, b) => Number(a < b)],
  ['<=', (a, b) => Number(a <= b)],
  ['>', (a, b) => Number(a > b)],
  ['>=', (a, b) => Number(a >= b)],
  ['==', (a, b) => Number(a === b)],
  ['!=', (a, b) => Number(a !== b)],
]);
const UNARY = new Map([Math.exp, Math.log, Math.sqrt].map((f) => [f.name, f]));
const VARIADIC = new Map([Math.min, Math.max].map((f) => [f.name, f]));
const GRAMMAR = 'a cost may use numbers, age, + - * / ^, comparisons and exp log sqrt min max';

export function parseExpression(text: string): Formula {
  return compile(parse(text) as jsep.CoreExpression);
}

/** jsep's operator table is global, so `^` is a power only for the length of this call. */
function parse(text: string): jsep.Expression {
  const precedence = jsep.binary_ops['^'];
  jsep.addBinaryOp('^', 11, true);
  try {
    jsep(text); // a syntax error's position should be one in the user's own text
    return jsep(text.replace(/\(\s*([-+])/g, '(0$1'));
  } catch (error) {
    throw new InputError((error as Error).message);
  } finally {
    jsep.addBinaryOp('^', precedence, false);
  }
}

function compile(node: jsep.CoreExpression): Formula {
  const child = (inner: jsep.Expression): Formula => compile(inner as jsep.CoreExpression);
  if (node.type === 'Literal' && typeof node.value === 'number') {
    const { value } = node;
    return () => value;
  }
  if (node.type === 'Identifier') {
    if (node.name !== 'age') throw new InputError(unknownName('name', node.name, ['age']));
    return (age) => age;
  }
  if (node.type === 'UnaryExpression' && (node.operator === '-' || node.operator === '+')) {
    const [sign, operand] = [node.operator === '-' ? -1 : 1, child(node.argument)];
    return (age) => sign * operand(age);
  }
  if (node.type === 'BinaryExpression') {
    const apply = OPERATORS.get(node.operator);
    if (!apply) throw new InputError(`unknown operator ${quote(node.operator)}; ${GRAMMAR}`);
    // jsep reads -age^2 as (-age)^2. A sign that really stood in brackets has become (0-age)^2.
    const base = node.left as jsep.CoreExpression;
    if (node.operator === '^' && base.type === 'UnaryExpression') {
      return compile({ ...base, argument: { ...node, left: base.argument } });
    }
    const [left, right] = [child(node.left), child(node.right)];
    return (age) => apply(left(age), right(age));
  }
  if (node.type === 'CallExpression' && node.callee.type === 'Identifier') {
    return call(String(node.callee.name), node.arguments.map(child));
  }
  throw new InputError(GRAMMAR);
}

function call(name: string, operands: Formula[]): Formula {
  const [unary, variadic] = [UNARY.get(name), VARIADIC.get(name)];
  if (unary && operands.length === 1) return (age) => unary(operands[0](age));
  if (variadic && operands.length > 1) return (age) => variadic(...operands.map((f) => f(age)));
  if (unary) throw new InputError(`${name} takes one argument`);
  if (variadic) throw new InputError(`${name} takes two or more arguments`);
  throw new InputError(unknownName('function', name, [...UNARY.keys(), ...VARIADIC.keys()]));
}
