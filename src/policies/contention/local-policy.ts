// A policy with no scheduler: one function for each node, which is handed only what it could know.
import {
  type Action,
  type Network,
  toldReliabilities,
  type Transmission,
} from '../../model/network';
import type { Policy, Scheduler, State } from '../../model/policy';
import { fixedRoutes } from '../../search/routes';
import { InputError, quote } from '../../support/errors';
import { type Random, randomStream } from '../../support/random';
import { withRecipe } from '../../support/recipe';
import { ownMethods } from '../members';
import { checkFunction } from '../requirements';
import { BackOff, type Timed } from './back-off';
import { type Bid, type Choose, type Clock, type LocalNode, LocalSend, type Station } from './node';

const FORM = '(node) => () => one of node.sends';

/**
 * A contention policy. Given a node, return the function that picks its sends in each slot. Sends
 * that break the interference rule collide, and are lost.
 * @example localPolicy(({ sends, random }) => () => sends.find(({ age }) => age > 20 && random() < 0.2))
 */
export function localPolicy<Note>(atNode: (node: LocalNode) => Choose | Station<Note>): Policy {
  checkFunction(atNode, 'localPolicy', `a function of the form ${FORM}`);
  return withRecipe<Policy>('localPolicy', [atNode], (network, { random }) => {
    return new Contention(network, atNode, random);
  });
}

const NOTHING: readonly LocalSend[] = [];

export class Contention<Note> implements Scheduler {
  readonly contends = true;
  readonly stations: Station<Note>[];
  private readonly clock: Clock;
  /** By transmission, one for each delivery. They are made when their node first asks for them. */
  private readonly sends: (readonly LocalSend[] | undefined)[];
  private readonly backOff: BackOff;
  private started: Timed[] = [];

  constructor(
    private readonly network: Network,
    atNode: (node: LocalNode) => Choose | Station<Note>,
    random: Random,
  ) {
    const ages = new Int32Array(network.buffers.length + 1).fill(1, 0, -1);
    this.clock = { state: { slot: 0, ages, reliabilities: toldReliabilities(network) } };
    this.sends = network.transmissions.map(() => undefined);
    this.backOff = new BackOff(network);
    this.stations = this.nodes(random()).map((node) => {
      const made = atNode(node);
      const station = typeof made === 'function' ? { decide: made } : made;
      if (typeof station?.decide === 'function') return station;
      throw new InputError(`a local policy must have the form ${FORM}`);
    });
    ownMethods(this);
  }

  decide(state: State): Action {
    this.clock.state = state;
    const bids: Timed[] = [];
    for (let node = 0; node < this.stations.length; node++) {
      const chosen = this.stations[node].decide();
      if (!chosen) continue;
      if (!Array.isArray(chosen)) bids.push(this.checked(chosen as Bid, node));
      else for (const bid of chosen) bids.push(this.checked(bid, node));
    }
    this.started = this.backOff.started(bids);
    return this.started.map(({ send }) => send.transmission);
  }

  update({ slot, ages, arrived }: State, action: Action): void {
    const { stations } = this;
    const notes = action.map((one) => stations[one.sender].note?.(this.sendsOf(one)[0]));
    const sent = new Map<number, readonly LocalSend[]>();
    action.forEach((one, i) => {
      const sends = this.sendsOf(one);
      sent.set(one.sender, sent.get(one.sender)?.concat(sends) ?? sends.slice());
      for (const send of sends) {
        const { index, receiver, buffer } = send.delivery;
        if (!(send.arrived = arrived[index] === 1)) continue;
        send.dated = slot - ages[buffer];
        const reply = stations[receiver].receive?.(notes[i]!, one.flow);
        stations[one.sender].acknowledged?.(send, reply!);
      }
    });
    let heard: Float64Array | undefined;
    for (let node = 0; node < stations.length; node++) {
      if (!stations[node].update) continue;
      heard ??= this.backOff.timersHeard(this.started);
      const timer = heard[node] < Infinity ? heard[node] : undefined;
      stations[node].update!(sent.get(node) ?? NOTHING, timer);
    }
  }

  private checked(bid: Bid, node: number): Timed {
    const { send, timer } = bid instanceof LocalSend ? { send: bid, timer: 0 } : (bid ?? {});
    if (send?.transmission?.sender === node && Number.isInteger(timer) && timer >= 0)
      return { send, timer };
    const who = `slot ${this.clock.state.slot + 1}: node ${quote(this.network.nodes[node])}`;
    throw new InputError(
      `${who} picked ${quote(bid)}, not one of its own sends, or { send, timer } with a whole timer of 0 or more`,
    );
  }

  private sendsOf(transmission: Transmission): readonly LocalSend[] {
    return (this.sends[transmission.index] ??= transmission.deliveries.map(
      (delivery) => new LocalSend(this.network, transmission, delivery, this.clock),
    ));
  }

  private nodes(seed: number): LocalNode[] {
    const { network, clock } = this;
    const byNode = <T>(items: readonly T[], nodeOf: (item: T) => number): T[][] => {
      const groups = network.nodes.map((): T[] => []);
      for (const item of items) groups[nodeOf(item)].push(item);
      return groups;
    };
    const routed = byNode(fixedRoutes(network), (hop) => hop.transmission.sender);
    const leaving = byNode(network.transmissions, ({ sender }) => sender);
    const ending = byNode(network.pairs, ({ destination }) => destination);
    return network.nodes.map((name, node) => {
      let all: LocalSend[] | undefined;
      const allSends = (): LocalSend[] =>
        (all ??= leaving[node].flatMap((one) => this.sendsOf(one)));
      return {
        name,
        sends: routed[node].map((hop) =>
          this.sendsOf(hop.transmission).find((x) => x.delivery === hop.delivery)!,
        ),
        pairs: ending[node].map((pair) => ({
          ...pair,
          get age() {
            return clock.state.ages[pair.index];
          },
        })),
        random: randomStream(seed, node),
        get slot() {
          return clock.state.slot;
        },
        get allSends() {
          return allSends();
        },
      };
    });
  }
}
