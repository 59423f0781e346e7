// The cuts of a flow with one destination. They are nested: each holds the nodes within some distance
// of the destination, so that the flow can use several paths and gain from being overheard.
import type { Pair } from '../../model/flows';
import type { Arc } from '../../model/graph';
import type { Transmission } from '../../model/network';
import type { Metric } from '../../model/paths';
import { corridor, type Stop } from '../../search/corridors';
import type { Constants } from './constants';
import { Cut, type Route, type Way } from './cut';

export function unicastRoute(
  pair: Pair,
  arcs: readonly Arc[],
  sends: readonly Transmission[],
  length: Metric,
  constants: Constants,
): Route {
  const stops = corridor(arcs, pair.source, pair.destination, length);
  const source = stops.at(-1)!;
  const ranks = new Map(stops.map(({ node }, rank) => [node, rank]));
  const own = sends.filter(({ sender }) => ranks.has(sender));
  const buffers = new Map(own.map(({ sender, senderBuffer }) => [sender, senderBuffer]));
  const places = placesOf(stops, constants.aside);

  const cuts: Cut[] = [];
  for (let rank = 0; rank + 1 < stops.length; rank++) {
    const [near, far] = [places[rank], places[rank + 1]];
    const work = Math.min(source.sends, (near + far + Math.max(1, far - near)) / 2);
    const { node, sends, variance } = stops[rank];
    const stake = {
      pair,
      sends: Math.min(sends, source.sends),
      variance: Math.min(source.variance, Math.max(variance, stops[rank + 1].variance)),
    };
    cuts.push(
      new Cut(
        buffers.get(node) ?? pair.index,
        cuts.slice(-1),
        (far - near) / work,
        [stake],
        constants,
      ),
    );
  }

  const nextHops = new Map<number, number>();
  for (const { sender, deliveries } of own) {
    const onRoute = deliveries.find(
      ({ receiver }) => receiver === stops[ranks.get(sender)!].next!.to,
    );
    if (onRoute) nextHops.set(sender, onRoute.direction);
  }
  const ways = own.flatMap((send): Way[] => {
    const from = ranks.get(send.sender)!;
    const heard = new Map(send.deliveries.map((one) => [ranks.get(one.receiver) ?? from, one]));
    const to = Math.min(...heard.keys());
    if (to >= from) return [];
    const directions = Array.from(
      { length: from - to },
      (_, i) => heard.get(to + i)?.direction ?? -1,
    );
    const direction = nextHops.get(send.sender)!;
    const progress = Math.min(1, heard.get(to)!.reliability * (places[from] - places[to]));
    const detour = directions.includes(direction)
      ? undefined
      : { direction, reliability: stops[from].next!.reliability, progress };
    return [
      {
        send,
        sender: send.senderBuffer,
        position: 0,
        cuts: cuts.slice(to, from),
        directions,
        travel: Math.max(0, source.sends - stops[from].sends),
        detour,
      },
    ];
  });
  return { cuts, ways };
}

/** Each stop's distance in expected sends. Those no nearer than the source share part of its first hop. */
function placesOf(stops: readonly Stop[], aside: number): number[] {
  const { remaining: whole, sends } = stops.at(-1)!;
  const places = stops.map(({ remaining }) => (remaining / whole) * sends);
  const first = stops.findIndex(({ remaining }) => remaining >= whole);
  const [room, last] = [aside * (sends - places[first - 1]), stops.length - 1];
  for (let rank = first; rank < last; rank++)
    places[rank] = sends - (room * (last - rank)) / (last - first);
  return places;
}
