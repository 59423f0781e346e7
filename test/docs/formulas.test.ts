// Every formula parses, and is written in a form that GitHub and Prettier both leave alone.
import katex from 'katex';
import { expect, test } from 'vitest';
import { list, pages, read } from './pages';

const FENCE = /^ *(?<fence>`{3,})(?<language>\w*).*\n(?<block>[^]*?)^ *\k<fence>/;
const CODE = /(?<ticks>`+)[^]*?\k<ticks>|\\\$/;
const STRAY = /(?<stray>\$.{0,30})/;
const anyOf = (...forms) => new RegExp(forms.map(({ source }) => source).join('|'), 'gm');

const PAGE = {
  parts: anyOf(FENCE, /\$`(?<inline>[^`\n]+)`\$/, CODE, STRAY),
  advice: 'write $`x`$, or use a math fence',
};
const NOTEBOOK = {
  parts: anyOf(FENCE, /\$\$(?<display>[^$`]+)\$\$|\$(?<inline>[^$`]+)\$/, CODE, STRAY),
  advice: 'write $x$ or $$x$$',
};

function faultsIn(text, { parts, advice }) {
  return [...text.matchAll(parts)].flatMap(({ groups, index }) => {
    const { language, block, display, inline, stray } = groups;
    if (stray) return [`${stray}: ${advice}`];
    const formula = language === 'math' ? block : (display ?? inline);
    if (formula === undefined) return [];
    const inTable = text[text.lastIndexOf('\n', index) + 1] === '|';
    const fault = faultOf(formula, !inline, inTable);
    return fault ? [`${formula}: ${fault}`] : [];
  });
}

function faultOf(formula, displayMode, inTable) {
  if (inTable && formula.includes('|')) return 'a bar ends the cell; write \\vert';
  // Prettier takes _ and * for emphasis, and swaps or escapes them.
  const mathematics = formula.replace(/\\text\w*\{.*?\}/g, '');
  if (/\\_|(?<!\^)\*\{/.test(mathematics)) return 'a subscript is damaged';
  try {
    katex.renderToString(formula, { displayMode, strict: 'error' });
  } catch (error) {
    return error.message;
  }
}

test.each(pages)('the formulas of %s', (page) => expect(faultsIn(read(page), PAGE)).toEqual([]));

test.each(list('notebooks').filter((file) => file.endsWith('.ipynb')))(
  'the formulas of %s',
  (file) => {
    const { cells } = JSON.parse(read('notebooks', file));
    const prose = cells.filter((cell) => cell.cell_type === 'markdown');
    const faults = prose.flatMap(({ source }) => faultsIn([source].flat().join(''), NOTEBOOK));
    expect(faults).toEqual([]);
  },
);

test.each([
  ['$`\\alpha^*_i`$, `"$v"` and \\$5\n```sh\necho $A\n```\n```math\np\\,w\n```', PAGE, false],
  ['$x^*$', PAGE, true],
  ['$$\np\\,w\n$$', PAGE, true],
  ['$`x` and `y`', PAGE, true],
  ['$`\\alpha^_`$', PAGE, true],
  ['$`A*{ij}`$', PAGE, true],
  ['$`A\\_i`$', PAGE, true],
  ['| $`|x|`$ |', PAGE, true],
  ['```math\n\\frac{1}{2\n```', PAGE, true],
  ['$x^*$, `$v` and\n$$\n\\sum_i x_i\n$$', NOTEBOOK, false],
  ['$\\alfa$', NOTEBOOK, true],
  ['$$x^_$$', NOTEBOOK, true],
  ['$x and y', NOTEBOOK, true],
  ['$`x`$', NOTEBOOK, true],
])('the check judges %j', (text, kind, isFaulty) => {
  expect(faultsIn(text, kind).length > 0).toBe(isFaulty);
});
