// Unless `format` says, the content decides the format, since `.txt`, `.json` and `.gz` say little.
import { InputError } from '../support/errors';
import { withinRange } from './distances';
import { parseJson } from './json';
import { mergeEdges } from './links';
import { type Graphs, type Listing } from './listing';
import { checkOptions, type TopologyOptions } from './options';
import { chooseMatrix } from './readers/choose-layout';
import { withCommentedHeader, withMarkedData } from './readers/comments';
import { listsLinks, readEdgeList } from './readers/edge-list';
import { readGml } from './readers/gml';
import { looksLikeGraph6, readGraph6 } from './readers/graph6';
import { readGraphMl } from './readers/graphml';
import { jsonSheet } from './readers/json-table';
import { looksLikeK7, readK7 } from './readers/k7';
import { readMatrix } from './readers/matrix';
import { readNodeLink } from './readers/node-link';
import { readPositions } from './readers/positions';
import { looksLikeArray } from './readers/rows';
import { readSheet, type Sheet } from './readers/table';
import { readText, type TextFile } from './text';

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

/** JSON that could be a table: it opens with a key, a record, or a row that has a name. */
const RECORDS = /^(\{\s*"[^"\n]*"\s*:|\[\s*\{|\[\s*\[\s*")/;

export function readGraphs(path: string, options: TopologyOptions): Graphs {
  checkOptions(options);
  const source = readText(path, options.encoding);
  const format = options.format ?? (options.columns ? undefined : formatOf(source));
  if (!format || /^(edges|positions|matrix)/.test(format)) {
    const sheet = RECORDS.test(source.start) && jsonSheet(source, parseJson(source), true);
    return [() => readAnyTable(sheet || readMarkedSheet(source, options), options)];
  }
  if (options.columns) {
    throw new InputError(`is for a table, and ${path} is read as ${format}`, ['columns']);
  }
  if (format === 'node-link' || format === 'networkx-1')
    return [() => readAnyJson(source, options)];
  const read = { graph6: readGraph6, graphml: readGraphMl, gml: readGml }[format as 'gml'];
  const graphs = read ? read(source) : [() => readK7(source, options)];
  return graphs.map((graph) => () => withinRange(graph(), options.range));
}

function readAnyJson(source: TextFile, options: TopologyOptions): Listing {
  const json = parseJson(source);
  const sheet = !options.format && jsonSheet(source, json, options.range !== undefined);
  if (sheet) return readAnyTable(sheet, options);
  const listing = json.located(() => readNodeLink(source, json, options.format));
  return withinRange(listing, options.range);
}

/** A marked row is tried as a header or as data first, so that it cannot have the file refused. */
function readMarkedSheet(source: TextFile, options: TopologyOptions): Sheet {
  const opens = (sheet: Sheet): boolean => {
    try {
      mergeEdges(readAnyTable({ ...sheet, source: { ...source, note() {} } }, options), options);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return withMarkedData(withCommentedHeader(readSheet(source), opens), opens);
}

function readAnyTable(sheet: Sheet, options: TopologyOptions): Listing {
  const { format, columns, range } = options;
  const matrix = (format ? format.startsWith('matrix') : !columns) && chooseMatrix(sheet, options);
  if (matrix) return readMatrix(sheet, matrix, options);
  const areLinks = format ? format === 'edges' : !range || listsLinks(sheet, columns);
  if (areLinks) return withinRange(readEdgeList(sheet, options), range);
  return readPositions(sheet, options);
}

/** Undefined for a table. */
function formatOf(source: TextFile): TopologyOptions['format'] {
  const { start } = source;
  const foreign = UNSUPPORTED.find(([mark]) => mark.test(start));
  if (foreign) {
    const known = 'an edge list, a matrix, node-link JSON, GraphML, GML, graph6, K7 or positions';
    source.fail(`is ${foreign[1]}; a topology is ${known}`);
  }
  const name = source.file.toLowerCase().replace(/\.gz$/, '');
  if (/\.(g6|graph6)$/.test(name) || looksLikeGraph6(start)) return 'graph6';
  if (name.endsWith('.k7') || looksLikeK7(start)) return 'k7';
  if (/^<([?!]|([\w-]+:)?(graphml|gexf))/.test(start) || name.endsWith('.graphml')) {
    return 'graphml';
  }
  if (/^\s*graph\s*\[/m.test(start) || name.endsWith('.gml')) return 'gml';
  if (looksLikeArray(source)) return undefined;
  return /^(\{|\[\s*[[{])/.test(start) || name.endsWith('.json') ? 'node-link' : undefined;
}
