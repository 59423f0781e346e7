// The cuts of a flow with one destination. They are nested: each holds the nodes within some distance
// of the destination, so that the flow can use several paths and gain from being overheard.
import type { Flow } from '../../model/flows';
import type { Transmission } from '../../model/network';
import type { Metric } from '../../model/paths';
import { corridor, type Stop } from '../../search/corridors';
import type { Constants } from './constants';
import { Cut } from './cut';
import { type Hop, type Route, Way } from './way';

export function unicastRoute(
  { pairs: [pair], arcs }: Flow,
  sends: readonly Transmission[],
  believed: Float64Array,
  length: Metric,
  constants: Constants,
): Route {
  const stops = corridor(arcs, pair.source, pair.destination, length);
  const source = stops.at(-1)!;
  const ranks = new Map(stops.map(({ node }, rank) => [node, rank]));
  const own = sends.filter(({ sender }) => ranks.has(sender));
  const buffers = new Map(own.map(({ sender, senderBuffer }) => [sender, senderBuffer]));
  const places = placesOf(stops, constants.aside);
  const variances = variancesOf(stops, ranks);

  const cuts: Cut[] = [];
  for (let rank = 0; rank + 1 < stops.length; rank++) {
    const { node, sends } = stops[rank];
    const place = {
      node,
      buffer: buffers.get(node) ?? pair.index,
      beyond: cuts.slice(-1),
      length: places[rank + 1] - places[rank],
      work: places[rank + 1],
    };
    const stake = {
      pair,
      sends: Math.min(sends, source.sends),
      variance: Math.min(source.variance, variances[rank]),
    };
    cuts.push(new Cut(place, [stake], constants));
  }

  const nextHops = new Map<number, Hop>();
  for (const { sender, deliveries } of own) {
    const rank = ranks.get(sender)!;
    const { to, reliability } = stops[rank].next!;
    const direction = deliveries.find(({ receiver }) => receiver === to)?.direction;
    if (direction === undefined) continue;
    nextHops.set(sender, { from: cuts[rank], into: cuts[ranks.get(to)!], direction, reliability });
  }
  for (const hop of nextHops.values()) hop.next = nextHops.get(hop.into.node);
  const ways = own.flatMap((send): Way[] => {
    const from = ranks.get(send.sender)!;
    const heard = new Map(send.deliveries.map((one) => [ranks.get(one.receiver) ?? from, one]));
    const to = Math.min(...heard.keys());
    if (to >= from) return [];
    const directions = Array.from(
      { length: from - to },
      (_, i) => heard.get(to + i)?.direction ?? -1,
    );
    const travel = Math.max(0, source.sends - stops[from].sends);
    const by = (hop: Hop): Way => new Way(send, cuts.slice(to, from), directions, travel, hop);
    const next = nextHops.get(send.sender)!;
    if (directions.includes(next.direction)) return [by(next)];

    const [direction, reliability] = [directions[0], believed[directions[0]]];
    const detour = by({ from: cuts[from], into: cuts[to], direction, reliability });
    const arc = { from: send.sender, to: stops[to].node, link: send.link, reliability };
    detour.instead = next;
    detour.saving = (places[from] - places[to]) / length(arc) / reliability;
    return [detour];
  });
  return { cuts, ways };
}

/** Per cut, the largest variance of the sends that are left at any stop whose next hop enters it. */
function variancesOf(stops: readonly Stop[], ranks: Map<number, number>): number[] {
  const variances = stops.map(({ variance }) => variance);
  for (const [rank, { next, variance }] of stops.entries()) {
    for (let cut = next ? ranks.get(next.to)! : rank; cut < rank; cut++)
      variances[cut] = Math.max(variances[cut], variance);
  }
  return variances;
}

/** Each stop's distance from the destination. Those no nearer than the source share part of its first hop. */
function placesOf(stops: readonly Stop[], aside: number): number[] {
  const places = stops.map(({ remaining }) => remaining);
  const whole = places.at(-1)!;
  const first = places.findIndex((place) => place >= whole);
  const [room, last] = [aside * (whole - places[first - 1]), stops.length - 1];
  for (let rank = first; rank < last; rank++)
    places[rank] = whole - (room * (last - rank)) / (last - first);
  return places;
}
