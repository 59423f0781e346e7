// Whether a run's interval can be believed. `node coverage.mjs [part…]`:
//
//   doubtful   on runs that are hard to measure, at least 90% must cover the true cost or warn;
//   means      the same for a mean of five runs, as seeds or as replications;
//   budgets    the same under budgets, in short runs and at the length that their warning asks for;
//   sound      on ordinary runs, at most 2% may warn;
//   policies   each built-in policy's intervals must cover its mean over the seeds in 90% of runs.
import { grid, isTrusted, line, randomNetwork, rank, ring, simulate, star } from 'age-debt';
import { ageDebt, ageDifference, costsOf, table } from 'age-debt';
import { holdWarnings } from '../../dist/simulation/announce.js';
import { budgetedRuns, doubtfulMeans, doubtfulRuns } from './doubtful-runs.mjs';
import { each, mean, range, run } from './report.mjs';

const SLOTS = 30_000;
const networks = {
  star: star({ costs: range(4).map((w) => `${w}*age`), reliabilities: [0.9, 0.7, 0.8, 0.6] }),
  line: line({ nodes: 4, reliabilities: 0.8 }),
  mesh: grid({ rows: 4, columns: 5, reliabilities: 0.8 }),
  ring: ring({ nodes: 4, reliabilities: 0.8, interference: 'single-node' }),
};

/** These seeds were not used to choose any of the check's limits. */
const seeds = (count) => range(count).map((i) => 9000 + i);

async function oneRun({ net, policy, options, pair }, seed) {
  const result = await simulate(net, policy, { ...options, seed });
  const [low, high] = (pair === 'total' ? result : result.pairs[pair ?? 0]).interval;
  // A missed target stands in for the warning that its debt is still growing.
  return { low, high, warned: !isTrusted(result) || result.targetsMet === false };
}

/** Counts how often `measure` covers each case's true cost, and how often it warns. */
async function count(title, cases, tries, measure = oneRun) {
  const [rows, truths] = [{}, new Map()];
  for (const [name, entry] of Object.entries(cases)) {
    const long = () => oneRun({ ...entry, options: entry.longRun }, 0);
    // Cases with the same `longRun` share its measurement.
    const known = entry.truth ?? truths.get(entry.longRun);
    const cost = known ?? (await long().then(({ low, high }) => (low + high) / 2));
    truths.set(entry.longRun, cost);
    const runs = await each(seeds(tries), (seed) => measure(entry, seed));
    const covers = ({ low, high }) => low <= cost && cost <= high;
    const either = runs.filter((x) => covers(x) || x.warned).length;
    const warn = runs.filter((x) => x.warned).length;
    rows[name] = { cover: runs.filter(covers).length, warn, either };
    if (either < 0.9 * tries) process.exitCode = 1;
  }
  console.log(`${title}, of ${tries}`);
  console.table(rows);
}

const doubtful = () => count('Doubtful runs', doubtfulRuns, 80);

/** The usual seeds helped to choose the fewest sends, so these are others. */
const budgets = async () =>
  count('Runs under budgets', await budgetedRuns(), 60, (entry, seed) => oneRun(entry, 2 * seed));

async function means() {
  await count('Means of five seeds', doubtfulMeans, 200, async ({ net, policy, options }, seed) => {
    const at = (i) => simulate(net, policy, { ...options, seed: 5 * seed + i });
    return table(await each(range(5), at)).average([]).rows[0];
  });
  await count('Five replications', doubtfulMeans, 200, (entry, seed) =>
    oneRun({ ...entry, options: { ...entry.options, replications: 5 } }, seed),
  );
}

async function sound() {
  const bursts = { good: 0.9, bad: 0.1, toBad: 0.05, toGood: 0.2 };
  const mesh = {
    neighbours: 6,
    interference: { hops: 2 },
    flows: { collectAt: 0, route: 'shortest' },
  };
  const ordinary = {
    ...networks,
    'reliable line': line({ nodes: 7 }),
    'squared ages': star({ sources: 5, costs: 'age^2', reliabilities: 0.75 }),
    deadlines: star({ sources: 4, costs: 'age >= 6', reliabilities: 0.6 }),
    'star of 40': star({ sources: 40, reliabilities: 0.7 }),
    arrivals: star({ sources: 4, reliabilities: 0.8, arrivals: { rate: 0.2 } }),
    'light FIFO': star({ sources: 3, reliabilities: 0.8, arrivals: { rate: 0.04, queue: 'fifo' } }),
    bursts: star({ sources: 4, reliabilities: bursts }),
    'mesh of 15': randomNetwork({ nodes: 15, ...mesh }),
  };
  const rows = {};
  for (const [name, net] of Object.entries(ordinary)) {
    const rankings = await each(seeds(3), (seed) => rank(net, { slots: SLOTS, seed }));
    const runs = rankings.flatMap(({ results }) => results);
    const warned = runs.filter((x) => !isTrusted(x));
    const which = new Set(warned.map((x) => `${x.policy}: ${x.warningKinds}`));
    rows[name] = { runs: runs.length, warn: warned.length, which: [...which].join('; ') };
  }
  const [runs, warn] = ['runs', 'warn'].map((key) => mean(Object.values(rows).map((x) => x[key])));
  console.log(`Ordinary runs of every built-in policy: ${((100 * warn) / runs).toFixed(1)}% warn`);
  console.table(rows);
  if (warn > 0.02 * runs) process.exitCode = 1;
}

/** With 60 seeds a single network's count falls below 51 once in a thousand tries. */
async function policies() {
  const SEEDS = 60;
  const covered = {};
  for (const [name, net] of Object.entries(networks)) {
    // Age Debt needs targets. It gets ones that can be met, which the other policies do not see.
    const { pairs } = await simulate(net, ageDifference());
    const own = {
      costsOf: ageDebt({ targets: costsOf(ageDifference()) }),
      'age-debt': ageDebt({ targets: pairs.map(({ cost }) => 1.3 * cost) }),
    };
    const rankings = await each(seeds(SEEDS), (seed) =>
      rank(net, { policies: own, slots: SLOTS, seed }),
    );
    const results = rankings.flatMap(({ results }) => results);
    for (const policy of new Set(results.map(({ policy }) => policy))) {
      const runs = results.filter((run) => run.policy === policy);
      const centre = mean(runs.map(({ total }) => total));
      (covered[policy] ??= {})[name] = runs.filter(
        ({ interval: [low, high] }) => low <= centre && centre <= high,
      ).length;
    }
  }
  for (const row of Object.values(covered)) {
    const counts = Object.values(row);
    row['%'] = Math.round((100 * mean(counts)) / SEEDS);
    if (row['%'] < 90 || Math.min(...counts) < 0.85 * SEEDS) process.exitCode = 1;
  }
  console.log(`Intervals that cover the mean, of ${SEEDS}, at ${SLOTS} slots`);
  console.table(covered);
}

await holdWarnings(() => run({ doubtful, means, budgets, sound, policies }));
