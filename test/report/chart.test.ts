// Expected values are worked by hand from the rows given. SVG is read back by an XML parser.
import { Resvg } from '@resvg/resvg-js';
import { JSDOM } from 'jsdom';
import { describe, expect, test, vi } from 'vitest';
import { ageChart, ageDebt, ageHistogram, barChart, debtChart, line, lineChart } from '../../src';
import { figureFiles } from '../../src/report/figure-files';
import {
  compare,
  network,
  networkChart,
  roundRobin,
  scheduleChart,
  simulate,
  stack,
  star,
} from '../../src';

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

  test("gives a user's policy one colour throughout a stack", () => {
    const rowsOf = (...names) => names.map((policy) => ({ policy, n: 1, total: 1 }));
    const [first, second] = [rowsOf('a', 'b'), rowsOf('c', 'b', 'a')];
    const charts = [first, second].map((rows) => lineChart(rows, { x: 'n' }));
    const { data } = stack(...charts, barChart(rowsOf('b', 'c'))).figure;
    const [a, b, c, ...later] = data.flatMap(({ marker }) => marker.color);
    expect(new Set([a, b, c]).size).toBe(3);
    expect(later).toEqual([b, a, b, c]);
  });

  test('gives no two series of a stack one colour, as a paper lists them in one legend', () => {
    const charts = ['a', 'b'].map((policy) => lineChart([{ policy, n: 1, total: 1 }], { x: 'n' }));
    const [a, b] = stack(...charts).figure.data;
    expect(a.marker.color).not.toBe(b.marker.color);
  });

  test('draws the interval of an x that was averaged before', () => {
    const [trace] = lineChart([{ sends: 2, 'sends ±': 0.5, total: 1 }], { x: 'sends' }).figure.data;
    expect(trace.error_x).toMatchObject({ array: [0.5], arrayminus: [0.5] });
  });

  test("says that a sweep's rows hold no tails", () => {
    expect(() => ageHistogram([{ policy: 'a', total: 1 }], { tail: true })).toThrow(/sweep's rows/);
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

  test('joins no points when asked, not even those of a bound', () => {
    const all = [...rows, ...[1, 2].map((n) => ({ n, policy: 'lower bound', total: n }))];
    const { data } = lineChart(all, { x: 'n', shape: 'points' }).figure;
    expect(data.map(({ mode }) => mode)).toEqual(Array(3).fill('markers'));
  });

  test('a thin line lies under the rest, keeps its place in the legend, and stays thin in a paper', async () => {
    const chart = lineChart(
      rows.map((row, i) => ({
        ...row,
        policy: i < 2 ? 'mine' : 'optimal',
        total: 9 - i,
        low: undefined,
      })),
      { x: 'n' },
    );
    const svg = await chart.svg();
    expect(
      svg.match(/(?<=class="trace scatter trace[^]*?js-line[^>]*stroke-width: )[\d.]+/g)[0],
    ).toBe('1');
    expect(svg.match(/(?<=legendtext[^>]*>)\w+/g)).toEqual(['mine', 'optimal']);
    expect(svg).toMatch(/class="xlines-above crisp"[^>]* d="M[\d.]+,[\d.]+H/);
    const [mine, optimal] = chart.paper('one-column').figure.data;
    expect([mine, optimal].map(({ line }) => line.dash === 'solid')).toEqual([false, true]);
    expect(optimal.line.width).toBeLessThan(mine.line.width);
  });

  test('says what is wrong', () => {
    expect(() => lineChart(rows, { x: 'm' })).toThrow(/x: unknown column "m"/);
    expect(() => lineChart(rows, { x: 'n', ratioTo: 'witle' })).toThrow(/did you mean "whittle"/);
    expect(() => lineChart([], { x: 'n' })).toThrow(/no rows/);
  });
});

describe('stacked charts', () => {
  const over = (ns, names = ['a'], options = {}) =>
    lineChart(
      names.flatMap((policy) => ns.map((n) => ({ policy, n, total: n }))),
      { x: 'n', ...options },
    );

  test('line up where they share an x, unless one is a close-up', async () => {
    const run = await simulate(star({ sources: 3 }), roundRobin(), { slots: 30, trace: true });
    const svg = await stack(ageChart(run), scheduleChart(run, { to: 20 })).svg();
    const places = (axis) =>
      [
        ...svg.matchAll(
          RegExp(`class="${axis}tick"><text[^>]*translate\\(([\\d.]+)[^>]*>(\\d+)`, 'g'),
        ),
      ].map((x) => x.slice(1));
    expect(places('x').length).toBeGreaterThan(2);
    expect(places('x2')).toEqual(places('x'));
    const shares = (...charts) => stack(...charts).figure.layout.xaxis2.matches;
    expect(shares(over([1, 9]), over([5, 12]))).toBe('x');
    expect(shares(over([1, 9]), over([1, 900]))).toBeUndefined();
    expect(shares(over([1, 9]), over([1, 9], ['a'], { logX: true }))).toBeUndefined();
    expect(shares(over([1, 9]), over([1, 9], ['a'], { xLabel: 'another' }))).toBeUndefined();
  });

  test('have a whole legend or none, and in a paper list each series once', () => {
    const names = [['mcds', 'planned'], ['planned'], ['whittle', 'planned']];
    const chart = stack(...names.map((some) => over([1, 2], some)));
    const listed = ({ figure }) => figure.data.filter((x) => x.showlegend).map((x) => x.name);
    expect(listed(chart)).toEqual(['mcds', 'planned', 'whittle', 'planned']);
    expect(listed(chart.paper('one-column'))).toEqual(['mcds', 'planned', 'whittle']);
  });
});

test('a log axis has labels at 2 and 5 only up to two decades', () => {
  const ticks = (n) =>
    lineChart([{ n: 1 }, { n }], { x: 'n', y: 'n', logX: true }).figure.layout.xaxis.dtick;
  expect([ticks(100), ticks(101)]).toEqual(['D2', 1]);
});

test('log axes have one size of label', async () => {
  const wide = [2, 150].map((n) => ({ policy: `${n}`, n, total: n ** -2 }));
  const chart = stack(
    lineChart(wide, { x: 'n', logX: true, logY: true }),
    barChart(wide, { value: 'n' }),
  );
  const sizes = (await chart.svg()).match(/(?<=class="[xy]2?tick"><text[^>]*font-size: )[\d.]+/g);
  expect([sizes.length > 12, new Set(sizes).size]).toEqual([true, 1]);
});

test('a bar says that its run warned, and a point that its number is in doubt', () => {
  const kinds = [['missed-target'], ['starved'], []];
  const warned = kinds.map((warningKinds, n) => ({ n, policy: 'abc'[n], total: 1, warningKinds }));
  expect(barChart(warned).figure.layout.yaxis.ticktext).toEqual(['a †', 'b †', 'c']);
  const { data, layout } = lineChart(warned, { x: 'n' }).figure;
  expect(data.map(({ text }) => text)).toEqual([undefined, ['†'], undefined]);
  expect(layout.xaxis.title.text).toBe('n');
  expect(layout.annotations[0].text).toContain('† A run is in doubt: starved.');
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

describe("plotly's own figures", () => {
  const filesOf = async (options) => [...(await figureFiles('f', options)).values()];

  test('a heatmap has its colours in the right cells', async () => {
    const colorscale = ['#ff0000', '#0000ff'].map((color, value) => [value, color]);
    const data = [
      { type: 'heatmap', z: [Float64Array.of(0, 1), [1, 1]], colorscale, showscale: false },
    ];
    const [xaxis, yaxis] = [{ visible: false }, { visible: false }];
    const layout = { xaxis, yaxis, width: 100, height: 100, margin: { l: 0, r: 0, t: 0, b: 0 } };
    const [svg] = await filesOf({ data, layout, formats: ['svg'] });
    const { pixels } = new Resvg(svg, { font: { loadSystemFonts: false } }).render();
    const at = (x, y) => pixels.toString('hex', 4 * (100 * y + x), 4 * (100 * y + x) + 3);
    expect([at(45, 75), at(70, 75), at(45, 25)]).toEqual(['ff0000', '0000ff', '0000ff']);
  });

  test('boxes, histograms and labelled contours are drawn', async () => {
    const z = [0, 1, 2].map((i) => [0, 1, 2].map((j) => 100 * (i + j)));
    const data = [
      { type: 'contour', z, contours: { showlabels: true }, showscale: false },
      ...['box', 'histogram'].map((type) => ({ type, y: [0, 1, 1, 2], xaxis: 'x2' })),
    ];
    const [svg] = await filesOf({ chart: { data, layout: { title: 'Mine' } }, formats: ['svg'] });
    for (const part of ['class="box"', 'class="trace bars"', '>100<', '>Mine<'])
      expect(svg).toContain(part);
    expect(svg).not.toContain('NaN');
  });

  test('say what is wrong', async () => {
    await expect(filesOf({ data: [{ type: 'heatmp' }] })).rejects.toThrow(/mean "heatmap"/);
    await expect(filesOf({ data: [{ type: 'surface' }] })).rejects.toThrow(/only a live chart/);
    await expect(filesOf({ data: [], layout: { width: 1e9 } })).rejects.toThrow(/layout.width/);
    await expect(filesOf({ data: [], formats: ['tex'] })).rejects.toThrow(/needs a table/);
  });
});

describe('for a paper', () => {
  const many = Array.from({ length: 24 }, (_, i) => ({
    policy: `policy ${i >> 1}`,
    n: i % 2,
    total: i,
  }));

  test('a column is 3.5 in, or 252 pt, with 8 pt serif text and over 2 in of plot', async () => {
    const files = await figureFiles('f', {
      chart: lineChart(many, { x: 'n' }),
      paper: 'one-column',
    });
    const [svg, pdf] = ['svg', 'pdf'].map((kind) =>
      files.get(`figures/f.${kind}`).toString('latin1'),
    );
    expect(pdf).toMatch(/MediaBox \[0 0 252 /);
    expect(pdf.match(/(?<=FontName \/\w+\+)\S+/g)).toEqual(['DejaVuSerif']);
    for (const size of svg.match(/(?<=font-size: )[\d.]+/g)) expect(0.75 * size).toBeCloseTo(8);
    const [, across, down] = /plotclip"><rect width="(\d+)" height="(\d+)"/.exec(svg).map(Number);
    expect([across > 0.8 * 336, down > 2 * 96]).toEqual([true, true]);
    expect(new Set(svg.match(/stroke-dasharray: [^;]+/g)).size).toBe(11); // and one is solid
  });

  test('long titles are broken into lines, and the plot keeps its height', () => {
    const long = 'a title of very many words, which could never fit in a single column of a paper';
    const [plain, titled] = ['short', long].map(
      (title) =>
        lineChart(rows, { x: 'n', title, xLabel: title }).paper('one-column').figure.layout,
    );
    for (const { text } of [titled.annotations[0], titled.xaxis.title]) {
      // DejaVu Serif's letters average over half of 8 pt, so 276 px hold under 55 of them.
      expect(text.split('<br>').filter((line) => line.length > 55)).toEqual([]);
      expect(text.replaceAll('<br>', ' ')).toContain(long);
    }
    const heightOf = ({ height, margin, yaxis: { domain } }) =>
      (height - margin.t - margin.b) * (domain[1] - domain[0]);
    expect(heightOf(titled)).toBeCloseTo(heightOf(plain));
  });

  test('a font or a letter that cannot be drawn is reported', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const chart = barChart([{ policy: '年', total: 1 }]);
    chart.figure.layout.font.family = 'Times';
    await chart.paper('two-column').svg();
    expect(warn.mock.lastCall[0]).toMatch(
      /no font "Times", and use DejaVu Serif[^]*lacks letters of "年"/,
    );
    expect(() => chart.paper('wide')).toThrow(/"one-column" or "two-column"/);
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

  test('a flow has the colour of its pair in every picture of a stack', async () => {
    const run = await turns();
    const pictures = [scheduleChart(run), networkChart(star({ sources: 3 }))];
    const { data } = stack(ageChart(run, { pairs: ['3->hub'] }), ...pictures).figure;
    const colorOf = (name) => data.find((trace) => trace.name === name).marker.color;
    expect(['flow from 3', 'flow 3→hub'].map(colorOf)).toEqual(Array(2).fill(colorOf('3→hub')));
    expect(colorOf('flow from 1')).not.toBe(colorOf('3→hub'));
  });

  test('a histogram needs no trace, and gives the tail', async () => {
    const run = await simulate(star({ sources: 4 }), roundRobin(), { slots: 40, ages: true });
    expect(ageHistogram(run).figure.data[0]).toMatchObject({
      x: [1, 2, 3, 4],
      y: Array(4).fill(0.25),
    });
    const { data, layout } = ageHistogram(run, { tail: true }).figure;
    expect([data[0].y, layout.yaxis.type]).toEqual([[1, 0.75, 0.5, 0.25], 'log']);
    expect(() => ageHistogram(run, { from: 5 })).toThrow(/trace: true/);
    expect(() => ageHistogram({})).toThrow(/ages: true/);
  });

  test("several policies' tails are one chart, and pairs have the same names in atLeast", async () => {
    // The cycle 1, 1, 2 gives source 1 the ages 1, 1, 2, and source 2 the ages 2, 3, 1.
    const uneven =
      (net) =>
      ({ slot }) =>
        net.transmissions[slot % 3 === 2 ? 1 : 0];
    const policies = { turns: roundRobin(), uneven };
    const results = await compare(star({ sources: 2 }), policies, { slots: 600, ages: true });
    expect(ageHistogram(results, { tail: true }).figure.data).toMatchObject([
      { name: 'turns', y: [1, 0.5] },
      { name: 'uneven', y: [1, 0.5, 0.166667] },
    ]);
    const [, second] = ageHistogram(results, { tail: true, pairs: ['2->hub'] }).figure.data;
    expect(second.y).toEqual([1, 0.666667, 0.333333]);
    const { ages } = results[1];
    const chances = ['2->hub', '1→hub', ['1->hub', '2->hub']].map((x) => ages.atLeast(2, x));
    expect(chances).toEqual([2 / 3, 1 / 3, 1 / 2].map((x) => expect.closeTo(x, 9)));
    expect(() => ages.atLeast(2, '1->hob')).toThrow(/unknown pair "1->hob".*"1→hub"/);
  });

  test('a source that is never served has each age once, in wide bars', async () => {
    const options = { slots: 6000, warmup: 0, ages: true, trace: true };
    const run = await simulate(star({ sources: 2 }), (net) => () => net.transmissions[0], options);
    for (const counted of [run.ages, run.trace]) {
      const [{ y }] = ageHistogram(counted, { pairs: ['2→hub'] }).figure.data;
      // The ages are 2 to 6001, and 41 of them make a bar.
      expect(y.slice(1, -1)).toEqual(Array(145).fill(expect.closeTo(41 / 6000, 6)));
    }
  });

  test('show arrivals, link states and collisions, and debts with no targets', async () => {
    const steps = [[0, 1], [2, 0]]; // prettier-ignore
    const net = star({ reliabilities: [{ steps }, 1], arrivals: [undefined, { every: 2 }] });
    const debts = Float64Array.of(3, 4);
    const decide = ({ slot }) => net.transmissions.slice(0, slot === 1 ? 2 : 1);
    const policy = () => ({ contends: true, debts, decide });
    const run = await simulate(net, policy, { slots: 4, warmup: 0, trace: true });
    const schedule = scheduleChart(run).figure.data;
    expect(schedule[0].marker.symbol).toEqual(['square', 'circle-open', 'x', 'x']);
    for (const data of [schedule, ageChart(run).figure.data, debtChart(run).figure.data]) {
      expect(data).toHaveLength(3);
      expect(data[2].y).toEqual(['updates at 2', 'link 1–hub']);
      expect(data[2].z.map(String)).toEqual(['1,0,1,0', '1,1,0,0']);
    }
    const marks = ['changing link', '0–1', 'has arrivals'];
    expect(await labels(networkChart(net))).toEqual(expect.arrayContaining(marks));
  });

  test("debts have a panel for targets only if those move, and one for the budgets'", async () => {
    const net = star({ sources: 2, budgets: { 2: 0.5 } });
    const panels = async (moving) => {
      const [debts, targets, budgetDebts] = [2, 2, 3].map((n) => new Float64Array(n));
      const decide = ({ slot }) => {
        [debts[0], targets[0], budgetDebts[net.nodes.indexOf(2)]] = [slot, moving * slot, 7];
        return net.transmissions[slot % 2];
      };
      const options = { slots: 6000, warmup: 0, trace: { every: 4 } };
      const run = await simulate(net, () => ({ debts, targets, budgetDebts, decide }), options);
      const { data, layout } = debtChart(run).figure;
      expect([data.at(-1).name, data.at(-1).y[0], data[0].x[1] - data[0].x[0]]).toEqual([
        'node 2',
        7,
        8,
      ]);
      return JSON.stringify(layout).match(/(?<="text":")[^"]+/g);
    };
    expect(await panels(0)).toEqual(['debt', 'slot (one in 8 drawn)', 'budget debt']);
    expect(await panels(1)).toContain('target');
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
    // The flow's arc is above the line, so the labels are below it, on no disc.
    expect(chart.figure.data.at(-4)).toMatchObject({
      textposition: ['bottom center', 'bottom center'],
      marker: { opacity: 0 },
    });
  });
});

test("users' text stays text in every chart and in a saved page", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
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
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('"=1+1 $x$" is drawn as typed'));
});
