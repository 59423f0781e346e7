// Each writer here follows its format's definition and shares no code with the readers.
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readJson } from '../../src/formats/json';
import { InputError } from '../../src/support';
import { file, load } from './files';

const check = (property, numRuns = 60) => fc.assert(property, { seed: 4, numRuns });

const letters = fc.constantFrom(...'ab1 ,;|#"\'&<>[]{}()=\\é東');
const names = fc.string({ unit: letters, maxLength: 6 }).map((x) => `n${x}n`.replace(/ +/g, ' '));
const graphs = fc.uniqueArray(names, { minLength: 2, maxLength: 7 }).chain((nodes) => {
  const pairs = nodes.flatMap((a, i) => nodes.slice(0, i).map((b) => [a, b]));
  const reliabilities = fc.array(fc.integer({ min: 1, max: 999 }), {
    minLength: 21,
    maxLength: 21,
  });
  return fc
    .tuple(fc.shuffledSubarray(pairs, { minLength: 1 }), reliabilities)
    .map(([ends, p]) => ({ nodes, links: ends.map((pair, i) => [...pair, p[i] / 1000]) }));
});

const escaped = (name) => name.replace(/[^\w ]/g, (x) => `&#${x.codePointAt(0)};`);
const table =
  (delimiter, number = String) =>
  ({ links }) =>
    stringify([['source', 'target', 'pdr'], ...links.map(([a, b, p]) => [a, b, number(p)])], {
      delimiter,
      quoted_match: /[#;|,]/,
    });
const writers = {
  CSV: table(','),
  TSV: table('\t'),
  spaces: table(' '),
  'European CSV': table(';', (p) => `${(100 * p).toFixed(1).replace('.', ',')}%`),
  dictionaries: ({ links }) =>
    links
      .map(
        ([a, b, p]) =>
          `${stringify([[a, b]], { delimiter: ' ', quoted: true }).trim()} {'name': ${JSON.stringify(a)}, 'pdr': ${p}}`,
      )
      .join('\n'),
  'node-link': ({ nodes, links }) =>
    JSON.stringify({
      nodes: nodes.map((id) => ({ id })),
      edges: links.map(([source, target, pdr]) => ({ source, target, pdr })),
    }),
  GML: ({ nodes, links }) => `graph [
    ${nodes.map((name, id) => `node [ id ${id} label "${escaped(name)}" ]`).join('\n')}
    ${links.map(([a, b, p]) => `edge [ source ${nodes.indexOf(a)} target ${nodes.indexOf(b)} pdr ${p} ]`).join('\n')}
  ]`,
  GraphML: ({ nodes, links }) => `<graphml><key id="k" for="edge" attr.name="pdr"/><graph>
    ${nodes.map((name) => `<node id="${escaped(name)}"/>`).join('\n')}
    ${links.map(([a, b, p]) => `<edge source="${escaped(a)}" target="${escaped(b)}"><data key="k">${p}</data></edge>`).join('\n')}
  </graph></graphml>`,
};

it.each(Object.entries(writers))('reads back any graph written as %s', (_, write) => {
  check(fc.property(graphs, (graph) => void expect(load(write(graph)).links).toEqual(graph.links)));
});

it('reads back any graph written as graph6, on either side of 63 nodes', () => {
  const characters = (bits) =>
    bits.match(/.{1,6}/g).map((six) => String.fromCharCode(63 + parseInt(six.padEnd(6, '0'), 2)));
  const sizes = fc.oneof(fc.integer({ min: 2, max: 12 }), fc.integer({ min: 59, max: 66 }));
  check(
    fc.property(sizes, fc.array(fc.nat(), { minLength: 1 }), (n, picks) => {
      const pairs = [...Array(n).keys()].flatMap((b) => [...Array(b).keys()].map((a) => [a, b]));
      const chosen = new Set(picks.map((pick) => pairs[pick % pairs.length]));
      const size = n.toString(2).padStart(n < 63 ? 6 : 18, '0');
      const code = characters(size + pairs.map((pair) => +chosen.has(pair)).join('')).join('');
      const { nodes, links } = load((n < 63 ? '' : '~') + code);
      expect([nodes.length, links]).toEqual([n, pairs.filter((pair) => chosen.has(pair))]);
    }),
  );
});

it('parses JSON as JSON.parse does', () => {
  check(
    fc.property(fc.jsonValue(), (value) => {
      const text = JSON.stringify(value, null, 1);
      expect(readJson(file(text)).value).toEqual(JSON.parse(text));
    }),
  );
});

it('gives valid links or an InputError for any damaged file', () => {
  const samples = fc.oneof(
    fc
      .tuple(graphs, fc.constantFrom(...Object.values(writers)))
      .map(([x, write]) => [write(x), {}]),
    fc.constantFrom(
      ['DQc\nDQc', { index: 1 }],
      ['id x y\na 0 0\nb 1 1\nc 2 1.5', { range: 2 }],
      ['1 2 0.5\n2 3 0.5\n3 4 1', {}],
      ['{"node_count":2}\ndatetime,src,dst,pdr\nt,0,1,0.5\nt,1,0,1', {}],
    ),
  );
  const insertions = fc.oneof(letters, fc.constantFrom('', '\n', '\t', '\0', '-', 'null', '1e999'));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), insertions), {
    minLength: 1,
    maxLength: 4,
  });
  check(
    fc.property(samples, edits, ([sample, options], changes) => {
      const text = changes.reduce((x, [seed, cut, insertion]) => {
        const at = seed % (x.length + 1);
        return x.slice(0, at) + insertion + x.slice(at + cut);
      }, sample);
      let topology;
      try {
        topology = load(text, options);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void expect(error.message).toMatch(/^[^\n]*net.txt[^\n]*$/);
      }
      for (const [a, b, ...ways] of topology.links) {
        expect(topology.nodes.filter((node) => node === a || node === b)).toHaveLength(2);
        expect(ways.every((p) => p >= 0 && p <= 1)).toBe(true);
      }
    }),
    1_000,
  );
});
