// Expected values are worked by hand from the rows given. SVG is read back by an XML parser.
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { ageChart, ageDebt, ageHistogram, barChart, debtChart, line, lineChart } from '../../src';
import { network, networkChart, roundRobin, scheduleChart, simulate, stack, star } from '../../src';

const rows = [
  { n: 2, policy: 'whittle', total: 8, low: 7, high: 9 },
  { n: 1, policy: 'whittle', total: 4, low: 4, high: 4 },
  { n: 1, policy: 'mine', total: 5, low: 5, high: 5 },
  { n: 2, policy: 'mine', total: 12, low: 10, high: 14 },
];

async function labels(chart) {
  const { document } = new JSDOM(await chart.svg(), { contentType: 'image/svg+xml' }).window;
  expect(document.querySelector('img, script, a')).toBeNull();
  return [...document.querySelectorAll('text')].map((text) => text.textContent);
}

describe('lineChart', () => {
  test('draws intervals, and ratios in a second panel', () => {
    const [whittle, mine, , ratio] = lineChart(rows, { x: 'n', ratioTo: 'whittle' }).figure.data;
    expect(whittle).toMatchObject({ x: [1, 2], y: [4, 8], error_y: { array: [0, 1] } });
    expect(mine).toMatchObject({ yaxis: 'y', showlegend: true });
    expect(ratio).toMatchObject({ y: [1.25, 1.5], yaxis: 'y2', error_y: { array: [0, 0.25] } });
  });

  test("does not give one column another's interval", () => {
    expect(lineChart(rows, { x: 'total', y: 'n' }).figure.data[0].error_y).toBeUndefined();
  });

  test('gives a policy one colour and marker, however it is spelt and wherever it stands', () => {
    const styleOf = (...names) => {
      const lines = names.map((policy) => ({ policy, n: 1, total: 1 }));
      const { color, symbol } = lineChart(lines, { x: 'n' }).figure.data.at(-1).marker;
      return { color, symbol };
    };
    expect(styleOf('mine', 'whittle', 'Flow Control')).toEqual(styleOf('flow-control'));
    expect(styleOf('whittle')).not.toEqual(styleOf('flow-control'));
  });

  test.each([
    (i) => `mine ${i}`,
    (i) => `flow control, v=${i}`,
    (i) => ['randomized', 'ALOHA', 'threshold ALOHA', 'look-ahead', 'distributed'][i] ?? `p${i}`,
  ])('gives 12 series 12 markers that can be read, and none a cross', (name) => {
    const lines = Array.from({ length: 12 }, (_, i) => ({ policy: name(i), n: 1, total: i }));
    const markers = lineChart(lines, { x: 'n' }).figure.data.map(({ marker }) => marker);
    expect(new Set(markers.map(({ symbol }) => symbol)).size).toBe(12);
    expect(markers.filter(({ symbol, size }) => /^x/.test(symbol) || size < 7)).toEqual([]);
  });

  test('says what is wrong', () => {
    expect(() => lineChart(rows, { x: 'm' })).toThrow(/x: unknown column "m"/);
    expect(() => lineChart(rows, { x: 'n', ratioTo: 'witle' })).toThrow(/did you mean "whittle"/);
    expect(() => lineChart([], { x: 'n' })).toThrow(/no rows/);
  });
});

describe('files', () => {
  const make = () => stack(lineChart(rows, { x: 'n' }), networkChart(star({ sources: 2 })));

  test('have the same bytes each time', async () => {
    for (const kind of ['svg', 'png', 'pdf']) {
      expect(Buffer.from(await make()[kind]()).equals(Buffer.from(await make()[kind]()))).toBe(
        true,
      );
    }
  });

  test('a PNG has twice the pixels, and a PDF has a font and no picture', async () => {
    const chart = make();
    expect(Buffer.from(await chart.png()).readUInt32BE(16)).toBe(2 * chart.figure.layout.width);
    const pdf = Buffer.from(await chart.pdf()).toString('latin1');
    expect(pdf).toMatch(/^%PDF[^]*\/FontFile2/);
    expect(pdf).not.toContain('/Subtype /Image');
  });

  test('follow a change to the figure', async () => {
    const chart = make();
    await chart.svg();
    chart.figure.layout.title = { text: 'Changed' };
    expect(await labels(chart)).toContain('Changed');
  });
});

describe('pictures of a run', () => {
  const turns = () => simulate(star({ sources: 3 }), roundRobin(), { slots: 30, trace: true });

  test('three sources in turn have the ages 1, 2 and 3 equally often', async () => {
    const run = await turns();
    expect(ageChart(run, { to: 4 }).figure.data[0].y).toEqual([1, 2, 3, 1]);
    const [bars] = ageHistogram(run, { pairs: ['2->hub'], from: 4 }).figure.data;
    expect(bars).toMatchObject({ x: [1, 2, 3], y: [0.333333, 0.333333, 0.333333] });
    expect(scheduleChart(run, { to: 7 }).figure.data[0]).toMatchObject({ x: [1, 4, 7] });
  });

  test('say what they need', async () => {
    const run = await turns();
    expect(() => debtChart(run)).toThrow(/keeps no debts/);
    expect(() => ageChart({})).toThrow(/trace: true/);
    expect(() => ageChart(run, { pairs: ['1→hob'] })).toThrow(/did you mean "1→hub"/);
    expect(() => ageChart(run, { from: 99 })).toThrow(/holds slots 1 to 33/);
  });

  test('a line is drawn straight and in order, with its reliabilities', async () => {
    const chart = networkChart(line({ nodes: 3, reliabilities: [0.9, 0.45] }));
    const nodes = chart.figure.data
      .slice(-3)
      .map(({ text, x, y }) => [text[0], x[0] + 0, y[0] + 0]);
    expect(nodes.toSorted()).toEqual([-1, 0, 1].map((x) => [`${x + 2}`, x, expect.closeTo(0)]));
    expect(await labels(chart)).toEqual(expect.arrayContaining(['0.9', '0.45']));
  });
});

test("users' text stays text in every chart and in a saved page", async () => {
  const [tag, formula] = ['<img src=x onerror=alert(1)></script><b>"&amp;', '=1+1 $x$'];
  const flows = [{ source: tag, destinations: [formula], target: 2 }];
  const net = network({ links: [[tag, formula]], interference: 'single-link', flows });
  const run = await simulate(net, ageDebt(), { slots: 10, trace: true });
  const named = [tag, formula].map((policy) => ({ policy, n: 1, total: 1 }));
  const charts = [
    networkChart(net),
    lineChart(named, { x: 'n' }),
    barChart(named),
    ...[ageChart, debtChart, scheduleChart, ageHistogram].map((draw) => draw(run)),
  ];
  for (const chart of charts) {
    chart.figure.layout.showlegend = true;
    const text = (await labels(chart)).join();
    for (const name of [tag, formula]) expect(text).toContain(name);
  }
  const page = await stack(...charts).html();
  expect(page.match(/<\/script/gi)).toHaveLength(2);
  expect(page).not.toMatch(/<img src=x|<script[^>]+src=/);
});
