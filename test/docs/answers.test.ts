// The README's answer for each figure, written out again from the results that its notebook saved.
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { list, read } from './pages';

const saved = (name) => parse(read('data/results', `${name}.csv`), { columns: true, cast: true });
const percent = (ratio) => `${Math.round(100 * Math.abs(ratio - 1))}%`;
const holds = ({ verdict }) => verdict === 'holds';

/** The numbers of "1.056 times MCDS (0.975 to 1.214); true on 58 of 133". */
function ratiosOf({ measured }) {
  const [mean, least, most, trueOn, cases] = measured.match(/\d[\d.]*/g).map(Number);
  return { mean, least, most, trueOn, cases };
}

/** On a line of n nodes, an update needs n - 1 hops, and a new one can start every `period` slots. */
function isLeastOnEveryLine(rows, period) {
  const own = rows.filter(({ policy }) => policy === 'Age Debt');
  const least = (n) => n - 1 + (period(n) - 1) / 2;
  return own.length > 0 && own.every(({ nodes, total }) => total < 1.001 * least(nodes));
}

/** Each gives the answer that the claims and rows support, or false. */
const ANSWERS = {
  fig1: ([stall, cure]) =>
    holds(stall) &&
    cure.verdict === 'does not hold' &&
    cure.measured.endsWith('with ties by age instead, mean age 2.50') &&
    'No. The stall is real, but what ends it is the rule for breaking ties.',
  fig2: (claims) => {
    const { least, most } = ratiosOf(claims[0]);
    const within = Math.ceil(100 * Math.max(most - 1, 1 - least));
    return (
      claims.every(holds) &&
      `Yes: given max-weight's costs as targets, Age Debt is within ${within}% of it.`
    );
  },
  fig3: ([replicates], rows) => {
    const totals = (name) => rows.filter(({ policy }) => policy === name).map((x) => x.total);
    const close = totals('Age Debt').filter((x, i) => x <= 1.01 * totals('Whittle')[i]).length;
    const { cases, most } = ratiosOf(replicates);
    return (
      replicates.verdict === 'holds in part' &&
      `Nearly: Age Debt is within 1% of Whittle's index on ${close} of the ${cases} stars, and ${percent(most)} above it at worst.`
    );
  },
  fig4: ([total, costs, optimal, asPrinted]) => {
    const [a, b, c, d] = costs.claim.match(/\d[\d.]*/g);
    return (
      [total, optimal].every(holds) &&
      asPrinted.verdict === 'does not hold' &&
      costs.measured === [a, b, d, c].join(', ') &&
      'Yes, once two targets that the paper swaps are put right.'
    );
  },
  fig5: (claims, rows) => {
    const { least, most } = ratiosOf(claims[0]);
    return (
      claims.every(holds) &&
      isLeastOnEveryLine(rows, () => 2) &&
      `Yes: with our rule for ties, Age Debt reaches the least possible age on every line, ${percent(most)} to ${percent(least)} below the randomized policy's.`
    );
  },
  fig6: (claims, rows) =>
    claims.every(holds) &&
    isLeastOnEveryLine(rows, (n) => n - 1) &&
    Math.round(1 / ratiosOf(claims[0]).least) === 10 &&
    "Yes: with our rule for ties, Age Debt reaches the least possible age on every line, which on the longest is about a tenth of the randomized policy's.",
  fig7: ([given, flowControl]) => {
    const { mean, most } = ratiosOf(flowControl);
    return (
      holds(given) &&
      !holds(flowControl) &&
      `Only when it is given MCDS's costs as targets. With flow control it costs ${percent(mean)} more on average, and ${percent(most)} more at worst.`
    );
  },
  fig8: (claims) => {
    const { mean, cases } = ratiosOf(claims[1]);
    return (
      claims.every(holds) &&
      `Yes: flow control beats MCDS on all ${cases} graphs, by ${percent(mean)} on average.`
    );
  },
};

const figures = list('notebooks').flatMap((file) => /^(fig.*)\.ipynb$/.exec(file)?.[1] ?? []);

describe.each(figures)('%s', (name) => {
  const row = read('README.md')
    .split('\n')
    .find((line) => line.startsWith('|') && line.includes(name));
  const answer = row.split('|').at(-2).trim();

  test("the README's answer follows from the saved results", () => {
    expect(answer).toBe(ANSWERS[name.slice(0, 4)](saved(`${name}-claims`), saved(name)));
  });

  test('its notebook gives the same answer', () => {
    expect(read('notebooks', `${name}.ipynb`)).toContain(`**${answer}**`);
  });
});
