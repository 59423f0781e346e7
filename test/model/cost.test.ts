// Expected values: the same formulas written in JavaScript.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src';
import { compileCost, COST_BOUND, CostTable } from '../../src/model/cost';
import { parseExpression } from '../../src/model/expression';

test.each([
  ['2 + 3*age^2', (a) => 2 + 3 * a ** 2],
  ['2^age^0.5', (a) => 2 ** (a ** 0.5)],
  ['1 - exp(-age/4)', (a) => 1 - Math.exp(-a / 4)],
  ['1 - exp(-age^2)', (a) => 1 - Math.exp(-(a ** 2))],
  ['-age^-1 + (-age)^2', (a) => -1 / a + a ** 2],
  ['1 - age^-2', (a) => 1 - a ** -2],
  ['5*(age >= 3) + min(age, 4, 9)', (a) => 5 * (a >= 3) + Math.min(a, 4)],
  ['max(0, log(age)) + sqrt(age)', (a) => Math.log(a) + Math.sqrt(a)],
])('%s', (text, formula) => {
  for (const age of [1, 2, 3, 7]) expect(compileCost(text).at(age)).toBeCloseTo(formula(age), 12);
});

test.each([
  ['age +', /malformed/],
  ['agee', /did you mean "age"/],
  ['ln(age)', /unknown function "ln"/],
  ['process.exit(1)', /malformed/],
  ['constructor(age)', /unknown function/],
  ['age % 3', /unknown operator/],
  ['15 age', /malformed/],
  ['', /malformed/],
  ['age < 2000', /decreases/],
  ['age - 3', /negative/],
  ['sqrt(3 - age) * -1 + 9', /not a number at age 4/],
  ['('.repeat(5000), /too many characters/],
])('a bad cost is refused (%#)', (text, reason) => {
  expect(() => compileCost(text)).toThrow(reason);
});

test('only costs linear in age have a weight', () => {
  const weights = ['0.1*age', (a) => 2 * a + 1, 'age^2', 'min(age, 9000)'].map(
    (x) => compileCost(x).weight,
  );
  expect(weights).toEqual([expect.closeTo(0.1, 12), 2, undefined, undefined]);
});

test('the table agrees with the cost inside and beyond its size, and saturates', () => {
  const table = new CostTable(['age^2', 'exp(age)'].map((text) => compileCost(text)));
  expect([table.at(0, 7), table.at(0, 1e6), table.between(0, 2.5)]).toEqual([49, 1e12, 6.5]);
  expect([table.at(1, 100), table.at(1, 1e6)]).toEqual([COST_BOUND, COST_BOUND]);
});

test('any text parses or is refused as bad input', () => {
  const token = fc.constantFrom(
    ...'age 1 .5 e + - * / ^ ( ) , >= exp min [ " ? . this true'.split(' '),
  );
  const parses = (tokens) => {
    try {
      return typeof parseExpression(tokens.join(' '))(2) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.array(token, { maxLength: 8 }), parses), { seed: 1, numRuns: 2000 });
});
