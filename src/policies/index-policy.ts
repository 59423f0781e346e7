// An index policy gives each possible send a number, and picks the action with the largest sum.
import { ActionSearch } from '../search/action-search';
import { InputError, quote } from '../support/errors';
import type { Network } from '../model/network';
import type { Policy, Scheduler, State } from '../model/policy';
import type { NodeName } from '../model/spec';
import { withRecipe } from '../support/recipe';
import { checkFunction } from './requirements';

/** One flow's update that could cross one link in this slot. */
export interface Send {
  /** The flow's age at the receiver. */
  age: number;
  /** The flow's age at the sender: at its source, 0 unless the flow has `arrivals`. */
  senderAge: number;
  /** What the policy is told of the link in this slot. */
  reliability: number;
  /** The receiver's cost of an age. For a relay, the sum of its flow's destinations' costs. */
  readonly cost: (age: number) => number;
  readonly source: NodeName;
  readonly sender: NodeName;
  readonly receiver: NodeName;
}

/**
 * A policy from one formula. In each slot it picks, under any interference rule, the sends whose
 * indices have the largest sum. A send whose index is not above 0 is not worth making.
 * @example const oldestFirst = indexPolicy(({ age, senderAge }) => age - senderAge)
 */
export function indexPolicy(index: (send: Send) => number): Policy {
  checkFunction(index, 'indexPolicy', 'a function that scores a send, such as ({ age }) => age');
  return withRecipe<Policy>('indexPolicy', [index], (network) => {
    const options = network.transmissions.flatMap(({ index, senderBuffer, deliveries }) =>
      deliveries.map(({ buffer, direction }) => ({
        transmission: index,
        senderBuffer,
        buffer,
        direction,
      })),
    );
    const sends = listSends(network);
    const changing = network.channels.length > 0;
    const weigh: Weigh = ({ ages, reliabilities }, weights) => {
      for (let i = 0; i < sends.length; i++) {
        const { transmission, senderBuffer, buffer, direction } = options[i];
        const send = sends[i];
        send.age = ages[buffer];
        send.senderAge = ages[senderBuffer];
        if (changing) send.reliability = reliabilities[direction];
        const value = +index(send);
        if (value > 0) weights[transmission] += value;
        else if (Number.isNaN(value)) throw new InputError(`the index is NaN for ${quote(send)}`);
      }
    };
    // A user's formula may keep state or draw random numbers, so no memory is declared for it.
    return { ...byWeights(network, weigh), memory: undefined };
  });
}

/** Added to a weight, so that a fresher update that lowers no cost yet still beats an empty slot. */
export const RATHER_THAN_IDLE = 1e-200;

type Weigh = (state: State, weights: Float64Array) => void;

/** Picks the heaviest action, after `weigh` has added each transmission's weight to zeros. */
export function byWeights(network: Network, weigh: Weigh): Scheduler {
  const search = new ActionSearch(network);
  const weights = new Float64Array(network.transmissions.length);
  return {
    choice: search.choice,
    memory: [],
    decide(state) {
      for (let i = 0; i < weights.length; i++) weights[i] = 0;
      weigh(state, weights);
      return search.heaviest(weights);
    },
  };
}

function listSends({ transmissions, nodes, flows, pairs, costs }: Network): Send[] {
  const own = pairs.map(({ index, cost }) => (age: number) => {
    return age >= 1 && Number.isInteger(age) ? costs.at(index, age) : cost.at(age);
  });
  const relayed = flows.map((flow) => (age: number) => {
    return flow.pairs.reduce((sum, { index }) => sum + own[index](age), 0);
  });
  return transmissions.flatMap(({ flow, sender, deliveries }) =>
    deliveries.map(({ buffer, receiver, reliability }) => ({
      age: 1,
      senderAge: 0,
      reliability,
      cost: own[buffer] ?? relayed[flow],
      source: nodes[flows[flow].source],
      sender: nodes[sender],
      receiver: nodes[receiver],
    })),
  );
}
