// From the edges that a file lists to links: one per pair of nodes, with a reliability each way.
import { mean } from '../simulation/statistics';
import { quote } from '../support/errors';
import type { Reliability } from '../model/spec';
import { type Edge, type Listing, type Sample } from './listing';
import type { TopologyOptions } from './options';
import { column } from './readers/headings';
import { reliabilities } from './reliability';
import { replayer, timeOf } from './replay';
import { counted, plain, rounded } from './words';

/** A link between two ids. */
export type MergedLink = [a: string, b: string, aToB: Reliability, bToA: Reliability];

/** What the edges have said of one direction. */
type Way = { edge: Edge; value: number }[];

interface Listed {
  readonly first: Edge;
  /** The same list twice, where both directions are one. */
  readonly ways: [Way, Way];
}

export function mergeEdges(listing: Listing, options: TopologyOptions): MergedLink[] {
  const { source } = listing;
  const { reliability, minReliability = 0, slotLength } = options;
  const pairs = byPair(listing, options);
  const samples = sampler(listing);
  const samplesOf = (way: Way): Sample[] => way.flatMap(({ edge, value }) => samples(edge, value));
  const everything = (): Sample[][] => pairs.flatMap(({ ways }) => ways.map(samplesOf));
  const replay = slotLength && pairs.length > 0 && replayer(listing, everything(), options);
  const kept = (way: Way): Reliability => {
    const values = way.map(({ value }) => value);
    const best = values.reduce((a, b) => Math.max(a, b), 0);
    const value = listing.measured && values.length > 1 ? rounded(mean(values)) : best;
    if (value === 0 || value < minReliability) return 0;
    if (replay) return replay(samplesOf(way));
    return typeof reliability === 'string' ? value : (reliability ?? value);
  };
  const all = pairs.map(({ first, ways: [there, back] }): MergedLink => {
    const unsaid = back.length === 0 && (options.directed ?? first.directed) === undefined;
    const aToB = kept(there);
    return [first.from, first.to, aToB, unsaid || back === there ? aToB : kept(back)];
  });
  const links = all.filter(([, , aToB, bToA]) => aToB !== 0 || bToA !== 0);
  if (links.length === 0) {
    const wanted = minReliability > 0 ? `of ${minReliability} or more` : 'above 0';
    const cause = all.length > 0 ? ` with a reliability ${wanted}` : '';
    source.fail(`has no links${cause}`);
  }
  if (links.length < all.length) {
    const cause = minReliability > 0 ? `below ${minReliability}` : 'of reliability 0';
    source.note(`left out ${counted(all.length - links.length, 'link')} ${cause} both ways`);
  }
  return links;
}

function byPair(listing: Listing, options: TopologyOptions): Listed[] {
  const reliabilityOf = reliabilities(listing, options);
  const pairs = new Map<string, Listed>();
  const [loops, parallel, reversed, halved]: Edge[][] = [[], [], [], []];
  let anyBack = false;
  for (const edge of listing.edges) {
    if (edge.from === edge.to) {
      loops.push(edge);
      continue;
    }
    const directed = options.directed ?? edge.directed;
    const [value, back] = reliabilityOf(edge);
    const key = [edge.from, edge.to].sort().join('\0');
    const bothWays = directed === false && back === undefined;
    const one: Way = [];
    if (!pairs.has(key)) pairs.set(key, { first: edge, ways: [one, bothWays ? one : []] });
    const { first, ways } = pairs.get(key)!;
    if (!bothWays && ways[0] === ways[1]) ways[1] = [...ways[0]];
    const way = edge.from === first.from ? 0 : 1;
    if (ways[way].length > 0) parallel.push(edge);
    else if (way === 1 && directed === undefined) reversed.push(edge);
    ways[way].push({ edge, value });
    if (back === undefined) halved.push(edge);
    else anyBack = true;
    if (ways[0] !== ways[1] && (bothWays || back !== undefined)) {
      ways[1 - way].push({ edge, value: back ?? value });
    }
  }

  const report = (edges: Edge[], noun: string, outcome: string): void => {
    if (edges.length === 0) return;
    const [{ from, to, place }] = edges;
    const example = `${edges.length > 1 ? 'first ' : ''}${quote(from)} to ${quote(to)}`;
    listing.source.note(`${counted(edges.length, noun)} (${example}) ${outcome}`, place);
  };
  const once = [...pairs.values()].filter(({ ways }) => ways[1].length === 0).length;
  const rest = `; an edge listed once works both ways, unless "directed" is true`;
  report(loops, 'self-loop', 'left out');
  if (!listing.measured) report(parallel, 'parallel edge', 'merged, keeping the best reliability');
  else if (!options.slotLength) report(parallel, 'repeated measurement', 'averaged');
  report(reversed, 'reversed parallel edge', `read as the way back${once > 0 ? rest : ''}`);
  if (anyBack && !options.directed) report(halved, 'edge', 'with one value, read as both ways');
  return [...pairs.values()];
}

/** Gives an edge's measurements. The times may have their dates in a column of their own. */
function sampler(listing: Listing): (edge: Edge, value: number) => readonly Sample[] {
  const names = listing.attributeNames();
  const [time, channel] = [names[column(names, 'time')], names[column(names, 'channel')]];
  const date = names.find((name) => name !== time && plain(name) === 'date') ?? '';
  const spansDays = new Set(listing.edges.map(({ attributes }) => attributes?.get(date))).size > 1;
  return ({ samples, attributes = new Map(), place }, value) => {
    if (samples) return samples;
    if (!time) listing.source.fail('"slotLength" needs a column named "time" to replay', place);
    const day = spansDays ? attributes.get(date) : undefined;
    const when = timeOf(listing, attributes.get(time), place, day);
    return [{ ...when, value, channel: attributes.get(channel) }];
  };
}
