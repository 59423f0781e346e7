// The cuts of a flow with several destinations. Each node of its tree is a cut of its own, which any
// sender may enter. A node beside the tree joins the cut of one that it can pass updates on to.
import type { Arc } from '../../model/graph';
import type { Transmission } from '../../model/network';
import type { Constants } from './constants';
import { Cut } from './cut';
import type { Tree } from './tree';
import { type Route, Way } from './way';

/** `arcs` may be only some of the tree's. Nothing is then known to lie beyond the last of them. */
export function multicastRoute(
  { arcs, branches }: Tree,
  beside: readonly Arc[],
  sends: readonly Transmission[],
  constants: Constants,
): Route {
  const buffers = new Map<number, number>();
  for (const { deliveries } of sends)
    for (const { receiver, buffer } of deliveries) buffers.set(receiver, buffer);
  const cuts = new Map<number, Cut>();
  for (const { to: node, reliability } of arcs.toReversed()) {
    const { share, stakes, children } = branches.get(node)!;
    const beyond =
      stakes[0].pair.destination === node ? [] : children.flatMap((child) => cuts.get(child) ?? []);
    const length = 1 / reliability;
    const place = { node, buffer: buffers.get(node)!, beyond, length, work: length / share };
    cuts.set(node, new Cut(place, stakes, constants));
  }
  const travels = new Map<number, number>();
  for (const { from: node, to } of beside) {
    const { share, work, stakes, travel } = branches.get(to)!;
    const length = constants.aside * share * work;
    const beyond = [cuts.get(to)!];
    const place = { node, buffer: buffers.get(node)!, beyond, length, work: work + 1 };
    cuts.set(node, new Cut(place, stakes, constants));
    travels.set(node, travel);
  }

  const ways = sends.flatMap((send): Way[] => {
    const { children = [], travel = travels.get(send.sender) } = branches.get(send.sender) ?? {};
    const heard = send.deliveries.filter(({ receiver }) => cuts.has(receiver));
    if (travel === undefined || heard.length === 0) return [];
    const into = heard.map(({ receiver }) => cuts.get(receiver)!);
    const directions = heard.map(({ direction }) => direction);
    const { receiver, direction, reliability } =
      heard.find((one) => children.includes(one.receiver)) ?? heard[0];
    const hop = { from: cuts.get(send.sender), into: cuts.get(receiver)!, direction, reliability };
    const way = new Way(send, into, directions, travel, hop);
    if (!branches.has(receiver)) way.saving *= constants.aside;
    return [way];
  });
  return { cuts: [...cuts.values()], ways };
}
