// Unless `format` says, the content decides the format, since `.txt`, `.json` and `.gz` say little.
import { InputError } from '../support/errors';
import { fail, type Graphs, type Listing } from './listing';
import type { TopologyOptions } from './options';
import { readEdgeList } from './readers/edge-list';
import { findMatrix } from './readers/find-matrix';
import { readGml } from './readers/gml';
import { looksLikeGraph6, readGraph6 } from './readers/graph6';
import { readGraphMl } from './readers/graphml';
import { looksLikeK7, readK7 } from './readers/k7';
import { readMatrix } from './readers/matrix';
import { readNodeLink } from './readers/node-link';
import { readPositions } from './readers/positions';
import { looksLikeArray } from './readers/rows';
import { readSheet } from './readers/table';
import type { TextFile } from './text';

/** Formats that would otherwise pass for a table. */
const UNSUPPORTED: [RegExp, string][] = [
  [/^%%MatrixMarket/i, 'a Matrix Market file'],
  [/^\*(vertices|network)\b/im, 'a Pajek file'],
  [/^(strict\s+)?(di)?graph\b[^\n{[',;\t]*\s*\{(?!['}]|"[^"]*":)/m, 'a Graphviz file'],
  [/^p (edge|sp|col) \d+ \d+/m, 'a DIMACS file'],
  [/^(>>(sparse|digraph)6<<|[:&][?-~]+\n|[:&][?-~]+$)/, 'sparse6 or digraph6'],
  [/^gain\s+\d+\s+\d+\s+-?\d/m, 'a TOSSIM file, whose gains in dB are not reliabilities'],
  [/^(\$(ns|node|god)_?[ (]|set ns )/m, 'an ns-2 script or movement file'],
  [/^(\?SNDlib|NODES \($)/m, "in SNDlib's native format"],
  [/^Topology: \( \d+ Nodes/, 'a BRITE file'],
  [/^(dl\s+n\s*=|LEDA\.GRAPH|\(tlp )/i, 'a UCINET, LEDA or Tulip file'],
  [/^1( .*)?\n2( .*)?\n(\d+( .*)?\n)*#\n\d+ \d/, 'in the Trivial Graph Format'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer'],
  [/^<(!doctype html|html)/i, 'a web page'],
];

export function readGraphs(source: TextFile, options: TopologyOptions): Graphs {
  const format = options.format ?? (options.columns ? undefined : formatOf(source));
  if (!format || format === 'edges' || format === 'matrix' || format === 'positions') {
    return [() => readAnyTable(source, options)];
  }
  for (const key of ['range', 'columns'] as const) {
    if (options[key] === undefined) continue;
    throw new InputError(`is for a table of positions, and ${source.file} lists links`, [key]);
  }
  if (format === 'graph6') return readGraph6(source);
  if (format === 'graphml') return readGraphMl(source);
  if (format === 'gml') return readGml(source);
  return [() => (format === 'k7' ? readK7(source, options) : readNodeLink(source, options))];
}

function readAnyTable(source: TextFile, options: TopologyOptions): Listing {
  const { format, columns, range } = options;
  const sheet = readSheet(source);
  const matrix = (format ? format === 'matrix' : !columns) && findMatrix(sheet, options);
  if (matrix) return readMatrix(sheet, matrix, options);
  return range === undefined ? readEdgeList(sheet, options) : readPositions(sheet, options);
}

/** Undefined for a table. */
function formatOf(source: TextFile): TopologyOptions['format'] {
  const start = source.text.trimStart().slice(0, 10_000);
  const foreign = UNSUPPORTED.find(([mark]) => mark.test(start));
  if (foreign) {
    const known = 'an edge list, a matrix, node-link JSON, GraphML, GML, graph6, K7 or positions';
    fail(source, undefined, `is ${foreign[1]}; a topology is ${known}`);
  }
  const name = source.file.toLowerCase().replace(/\.gz$/, '');
  if (/\.(g6|graph6)$/.test(name) || looksLikeGraph6(start)) return 'graph6';
  if (name.endsWith('.k7') || looksLikeK7(start)) return 'k7';
  if (/^<([?!]|([\w-]+:)?(graphml|gexf))/.test(start) || name.endsWith('.graphml')) {
    return 'graphml';
  }
  if (/^\s*graph\s*\[/m.test(start) || name.endsWith('.gml')) return 'gml';
  if (looksLikeArray(start)) return undefined;
  return /^(\{|\[\s*[[{])/.test(start) || name.endsWith('.json') ? 'node-link' : undefined;
}
