// What each of look-ahead's constants is worth: how much the cost rises when it is made neutral, on
// average over the family of networks where that is most, and on the one network where it is most.
import { network, randomNetwork, randomStream, simulate } from 'age-debt';
import { CONSTANTS } from '../../dist/policies/look-ahead/constants.js';
import { LookAhead } from '../../dist/policies/look-ahead/scheduler.js';
import { dynamicNetwork, figure7, meshes, smallNetwork } from '../support/families.mjs';
import { deadlineStar, weakMesh } from '../support/gauntlet.mjs';
import { each, mean, range } from './report.mjs';

const NEUTRAL = {
  launch: 1,
  stale: 0,
  branching: 0,
  sharpness: 1,
  directness: 1,
  aside: 0,
  floor: 0,
  waste: 0,
};
const RULES = ['node-exclusive', { atMost: 2 }];
const dense = (seed) =>
  randomNetwork({
    nodes: 4,
    neighbours: 3,
    seed,
    interference: RULES[seed % 2],
    flows: [{ source: 0, destinations: [1, 2], cost: 'age^2' }],
  });
const drawn = (family, count) =>
  range(count).map((i) => network(family(randomStream(1, 'constants', i))));
const mesh = meshes(1);

const families = {
  small: [range(40).map((seed) => smallNetwork(seed)), 30_000],
  deadlines: [range(40).map((seed) => smallNetwork(seed, ['age >= 5', 'age >= 7'])), 30_000],
  'deadline stars': [drawn(deadlineStar, 12), 60_000],
  'weak links': [drawn(weakMesh, 8), 3000],
  dynamic: [range(40).map(dynamicNetwork), 20_000],
  'dense multicast': [range(20).map(dense), 20_000],
  'Figure 7': [figure7(), 2000],
  'meshes, one send a slot': [mesh.filter(({ interference }) => interference.kind === 'one'), 8000],
  'meshes, many': [mesh.filter(({ interference }) => interference.kind !== 'one'), 5000],
};

const totals = (constants, [nets, slots]) =>
  each(
    nets,
    async (net) =>
      (await simulate(net, () => new LookAhead(net, undefined, constants), { slots })).total,
  );
const usual = await each(Object.values(families), (family) => totals(CONSTANTS, family));
const percent = (x) => +(100 * Math.expm1(x)).toFixed(1);
const rows = await each(Object.entries(NEUTRAL), async ([name, neutral]) => {
  const changed = await each(Object.values(families), (family) =>
    totals({ ...CONSTANTS, [name]: neutral }, family),
  );
  const rises = changed.map((own, k) =>
    own.map((x, i) => Math.log((x + 0.001) / (usual[k][i] + 0.001))),
  );
  const most = rises.map(mean).indexOf(Math.max(...rises.map(mean)));
  const worth = { 'worth %': percent(mean(rises[most])), on: Object.keys(families)[most] };
  return {
    name,
    value: CONSTANTS[name],
    neutral,
    ...worth,
    'one network %': percent(Math.max(...rises.flat())),
  };
});
console.table(rows);
