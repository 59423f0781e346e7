// The content decides the format, since `.txt`, `.json` and `.gz` say little.
import { InputError } from '../support/errors';
import { fail, type Graphs } from './listing';
import type { TopologyOptions } from './options';
import { readEdgeList } from './readers/edge-list';
import { readGml } from './readers/gml';
import { looksLikeGraph6, readGraph6 } from './readers/graph6';
import { readGraphMl } from './readers/graphml';
import { looksLikeK7, readK7 } from './readers/k7';
import { readNodeLink } from './readers/node-link';
import { readPositions } from './readers/positions';
import type { TextFile } from './text';

/** Formats that would otherwise pass for an edge list. */
const UNSUPPORTED: [RegExp, string][] = [
  [/^%%MatrixMarket/i, 'a Matrix Market file'],
  [/^\*(vertices|network)\b/im, 'a Pajek file'],
  [/^(strict\s+)?(di)?graph\b[^\n{[',;\t]*\s*\{(?!['}]|"[^"]*":)/m, 'a Graphviz file'],
  [/^p (edge|sp|col) \d+ \d+/m, 'a DIMACS file'],
  [/^(>>(sparse|digraph)6<<|[:&][?-~]+\n|[:&][?-~]+$)/, 'sparse6 or digraph6'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer'],
  [/^<(!doctype html|html)/i, 'a web page'],
];

export function readGraphs(source: TextFile, options: TopologyOptions): Graphs {
  const start = source.text.trimStart().slice(0, 10_000);
  const foreign = UNSUPPORTED.find(([mark]) => mark.test(start));
  if (foreign) {
    const known = 'an edge list, CSV, node-link JSON, GraphML, GML, graph6, K7 or positions';
    fail(source, undefined, `is ${foreign[1]}; a topology is ${known}`);
  }
  const read = readerOf(source.file, start);
  if (options.range === undefined) return read?.(source) ?? [() => readEdgeList(source, options)];
  if (!read) return [() => readPositions(source, options.range!)];
  throw new InputError(`is for a table of positions, and ${source.file} lists links`, ['range']);
}

/** Undefined for a plain table. */
function readerOf(file: string, start: string): ((source: TextFile) => Graphs) | undefined {
  const name = file.toLowerCase().replace(/\.gz$/, '');
  if (/\.(g6|graph6)$/.test(name) || looksLikeGraph6(start)) return readGraph6;
  if (name.endsWith('.k7') || looksLikeK7(start)) return (source) => [() => readK7(source)];
  if (/^<([?!]|([\w-]+:)?(graphml|gexf))/.test(start) || name.endsWith('.graphml')) {
    return readGraphMl;
  }
  if (/^\s*graph\s*\[/m.test(start) || name.endsWith('.gml')) return readGml;
  if (/^(\{|\[\s*[[{])/.test(start) || name.endsWith('.json')) {
    return (source) => [() => readNodeLink(source)];
  }
  return undefined;
}
