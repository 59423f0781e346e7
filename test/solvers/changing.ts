// Random small networks with arrivals and changing links, for the solvers' tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { network } from '../../src';
import { randomStream } from '../../src/support/random';
import { smallSpec } from '../support/networks';

export const dynamicScenario = (name) =>
  network(JSON.parse(readFileSync(join(__dirname, `../reference/dynamic/${name}.json`), 'utf8')));

/** `smallSpec` with one flow or two, and with arrivals and up to two seen Markov chains. */
export function changingSpec(seed, costs, nodes = 3) {
  const spec = smallSpec(seed, { nodes, costs });
  const random = randomStream(seed, 'changing');
  const pick = (list) => list[Math.floor(random() * list.length)];
  const chain = () => ({
    good: pick([1, 0.9]),
    bad: pick([0, 0.3]),
    toBad: pick([0.1, 0.3, 0.9]),
    toGood: pick([0.4, 0.6, 1]),
    seen: true,
  });
  const links = spec.links.map(([a, b, aToB, bToA], i) => {
    const forms = [[aToB, bToA], [chain()], [chain(), bToA], [aToB, chain()]];
    return [a, b, ...(i < 2 ? pick(forms) : forms[0])];
  });
  const flows = spec.flows.slice(0, pick([1, 1, 2])).map((flow) => {
    const timing = pick([{ rate: 0.5 }, { rate: 0.8 }, { every: 2 }, { every: 3, offset: 1 }, 0]);
    return timing ? { ...flow, arrivals: { ...timing, queue: pick(['latest', 'none']) } } : flow;
  });
  return { ...spec, links, flows };
}
