import { checkKeys } from '../../support/checks';
import type { Channel } from '../../model/channels';
import { checkLimit } from '../../support/limits';
import { checkNetwork, type Network, pairName } from '../../model/network';
import { extentOf } from '../axes';
import { type Chart, chartOf, type Panel } from '../chart';
import { escapeMarkup } from '../escape';
import type { Attributes as Trace } from '../figure';
import { short } from '../series';
import { Labels } from './labels';
import { type Place, placeNodes } from './placement';

/** Past these numbers, labels are left to hovering and flows to the nodes' markers. */
const MOST = {
  nodes: 1500,
  labelledNodes: 60,
  labelledLinks: 30,
  hoveredLinks: 1000,
  drawnPairs: 10,
};

/** If more links than this have the same reliability, it is given once, in the legend. */
const MOST_EQUAL_LABELS = 8;

/** In pixels: from a link to its label, and round a node's centre, which labels keep off. */
const LABEL_GAP = 3;
const NODE_RADIUS = 6;

/**
 * The network with its flows and reliabilities. A fainter link loses more, a dashed one changes,
 * and a source in a ring has arrivals.
 * @example await show(networkChart(grid({ rows: 2, columns: 3 })))
 */
export function networkChart(network: Network, options: { title?: string } = {}): Chart {
  checkKeys(options, ['title']);
  checkNetwork(network);
  checkLimit(network.nodes.length, MOST.nodes, 'nodes to draw');
  const places = placeNodes(network);
  const flows = network.pairs.length > MOST.drawnPairs ? [] : network.flows;
  const arcs = flows.map(({ source, pairs }) =>
    pairs.map(({ destination }) => arc(places[source], places[destination])),
  );
  const points = [...places, ...arcs.flat(2)];
  const [sides, ends] = [0, 1].map((axis) => extentOf(points.map((point) => point[axis])));
  const [width, depth] = [sides, ends].map(([low, high]) => high - low);
  const labels = new Labels(sides);
  if (network.nodes.length <= MOST.labelledNodes) {
    for (const { a, b } of network.links) labels.avoid([places[a], places[b]]);
    for (const path of arcs.flat()) labels.avoid(path);
    for (const place of places) labels.avoidDisc(place, NODE_RADIUS);
  }
  const marks = [...reliabilities(network, places, labels), ...nodes(network, places, labels)];
  // A flow has the colour that its first pair has in the pictures of a run.
  const series = flows.map(({ pairs }) => pairName(network, pairs[0]));
  const draw: Panel['draw'] = (styleOf) => [
    ...links(network, places),
    ...arcs.map((own, i) => flow(network, i, own, styleOf(series[i]).color)),
    ...marks,
  ];
  const height = Math.round(Math.min(400, 70 + (500 * depth) / width));
  const [xaxis, yaxis] = [{ visible: false }, { visible: false }];
  return chartOf([{ ...options, height, series, draw, xaxis, yaxis, square: true }]);
}

function at(places: (Place | null)[]): Trace {
  const along = (axis: 0 | 1): unknown[] => places.map((place) => place && short(place[axis]));
  return { type: 'scatter', x: along(0), y: along(1) };
}

/** The process of each direction of a link that changes. */
const changingIn = ({ channels }: Network): Map<number, Channel> =>
  new Map(channels.flatMap((x) => x.directions.map((i) => [i, x] as const)));

/** A trace for each fifth of reliability, and one for the links that change. */
function links(network: Network, places: Place[]): Trace[] {
  const changing = changingIn(network);
  const levels = network.links.map(({ aToB, bToA }, i) =>
    changing.has(2 * i) || changing.has(2 * i + 1) ? null : Math.ceil(2.5 * (aToB + bToA)) / 5,
  );
  return [...new Set(levels)].map((level) => {
    const alike = network.links.filter((_, i) => levels[i] === level);
    const ends = alike.flatMap(({ a, b }) => [places[a], places[b], null]);
    const look =
      level === null
        ? { name: 'changing link', line: { color: '#555555', width: 1.5, dash: 'dash' } }
        : { line: { color: `rgba(70,70,70,${short(0.1 + 0.6 * level ** 2)})`, width: 1 + level } };
    return { ...at(ends), mode: 'lines', hoverinfo: 'skip', ...look };
  });
}

/** Each stands beside the middle of its link, and shows on hovering there. */
function reliabilities(network: Network, places: Place[], labels: Labels): Trace[] {
  if (network.links.length > MOST.hoveredLinks) return [];
  const changing = changingIn(network);
  const texts = network.links.map(({ aToB, bToA }, link) =>
    [aToB, bToA].map((usual, back) => reliabilityText(usual, changing.get(2 * link + back))),
  );
  const text = texts.map((both) => [...new Set(both)].join('/'));
  const middles = network.links.map(({ a, b }) => between(places[a], places[b], 0.5, 0));
  const labelled = network.links.length <= MOST.labelledLinks && !network.reliable;
  const usual = labelled
    ? text.find((one) => text.filter((other) => other === one).length > MOST_EQUAL_LABELS)
    : undefined;
  const shown = text.map((one) => (one === usual ? '' : one));
  const trace = {
    ...at(middles),
    ...(usual && { name: `unlabelled links: ${usual}` }),
    mode: labelled ? 'markers+text' : 'markers',
    marker: { size: 2 * LABEL_GAP, opacity: 0 },
    ...(labelled && {
      textposition: middles.map((middle, link) => labels.place(middle, shown[link], LABEL_GAP)),
    }),
    textfont: { size: 11, color: '#555555' },
    text: shown,
    cliponaxis: false,
    hoverinfo: 'text',
    hovertext: network.links.map(({ a, b }, link) => {
      const [from, to] = [a, b].map((node) => escapeMarkup(network.nodes[node]));
      return `${from}→${to}: ${texts[link][0]}<br>${to}→${from}: ${texts[link][1]}`;
    }),
  };
  return [trace];
}

/** One that changes is given by its range, or by its mean if that is all that is known. */
function reliabilityText(usual: number, channel?: Channel): string {
  const rounded = (reliability: number): number => Number(reliability.toFixed(2));
  if (!channel || channel.kind === 'own') return `${channel ? '≈' : ''}${rounded(usual)}`;
  const values =
    channel.kind === 'markov' ? [channel.good, channel.bad] : channel.steps.map(([, x]) => x);
  return extentOf(values).map(rounded).join('–');
}

/** A share of the way from one place to another, on an arc that bulges to the left. */
function between([x0, y0]: Place, [x1, y1]: Place, share: number, bulge: number): Place {
  const aside = 4 * bulge * share * (1 - share);
  return [x0 + share * (x1 - x0) - aside * (y1 - y0), y0 + share * (y1 - y0) + aside * (x1 - x0)];
}

/** A flow's arcs are made of so many straight pieces, and have an arrowhead after one of them. */
const ARC = { pieces: 16, arrow: 11, bulge: 0.18 };

const arc = (from: Place, to: Place): Place[] =>
  Array.from({ length: ARC.pieces + 1 }, (_, i) => between(from, to, i / ARC.pieces, ARC.bulge));

function flow({ flows, nodes }: Network, index: number, arcs: Place[][], color: string): Trace {
  const { source, pairs } = flows[index];
  const size = arcs.flatMap((own) => [...own.map((_, i) => (i === ARC.arrow ? 12 : 0)), 0]);
  return {
    ...at(arcs.flatMap((own) => [...own, null])),
    name: escapeMarkup(`flow ${nodes[source]}→${pairs.map((x) => nodes[x.destination]).join()}`),
    mode: 'lines+markers',
    line: { color, width: 1.5, dash: 'dot', backoff: 0 },
    marker: { color, size, symbol: 'arrow', angleref: 'previous', opacity: 1, line: { width: 0 } },
    hoverinfo: 'name',
  };
}

const ROLES = [
  { name: 'relay', color: '#eeeeee', symbol: 'circle' },
  { name: 'source', color: '#b5dcf5', symbol: 'circle' },
  { name: 'destination', color: '#f7d690', symbol: 'square' },
  { name: 'source and destination', color: '#a8e0cd', symbol: 'octagon' },
];

function nodes({ nodes, pairs, flows }: Network, places: Place[], labels: Labels): Trace[] {
  const roleOf = nodes.map(() => 0);
  for (const { source, destination } of pairs) {
    roleOf[source] |= 1;
    roleOf[destination] |= 2;
  }
  const labelled = nodes.length <= MOST.labelledNodes;
  const inside = nodes.every((name) => String(name).length <= 3);
  const size = !labelled ? 8 : inside && nodes.length <= 25 ? 28 : inside ? 20 : 16;
  const fed = flows.filter(({ arrivals }) => arrivals);
  const rings = {
    ...at(fed.map(({ source }) => places[source])),
    name: 'has arrivals',
    mode: 'markers',
    marker: { color: '#0072B2', symbol: 'circle-open', size: 1.35 * size, line: { width: 2 } },
    cliponaxis: false,
    hoverinfo: 'skip',
  };
  const feeds: string[] = [];
  for (const { source, arrivals } of fed)
    feeds[source] = `: ${short(arrivals!.rate)} updates per slot, queue ${arrivals!.queue}`;
  const roles = ROLES.flatMap(({ name, color, symbol }, role) => {
    const members = nodes.map((_, node) => node).filter((node) => roleOf[node] === role);
    const trace = {
      ...at(members.map((node) => places[node])),
      name,
      mode: labelled ? 'markers+text' : 'markers',
      marker: { color, symbol, size, line: { color: '#444444', width: 1 } },
      text: members.map((node) => escapeMarkup(nodes[node])),
      ...(fed.length > 0 && {
        hovertext: members.map((node) => escapeMarkup(nodes[node]) + (feeds[node] ?? '')),
      }),
      textposition:
        inside || !labelled
          ? 'middle center'
          : members.map((node) => labels.place(places[node], String(nodes[node]), size / 2)),
      textfont: { size: 12 },
      cliponaxis: false,
      hoverinfo: 'text+name',
    };
    return members.length > 0 ? [trace] : [];
  });
  return fed.length > 0 ? [...roles, rings] : roles;
}
