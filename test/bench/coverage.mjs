// How often each built-in policy's 95% interval covers the mean over seeds. It should be at least 90%
// over a policy's runs; with 60 seeds a single network's count falls below 51 once in a thousand tries.
import { grid, line, rank, ring, simulate, star } from 'age-debt';
import { ageDebt, ageDifference, costsOf } from 'age-debt';
import { each, mean, range } from './report.mjs';

const [SEEDS, SLOTS] = [60, Number(process.argv[2] ?? 30_000)];
const networks = {
  star: star({ costs: range(4).map((w) => `${w}*age`), reliabilities: [0.9, 0.7, 0.8, 0.6] }),
  line: line({ nodes: 4, reliabilities: 0.8 }),
  mesh: grid({ rows: 4, columns: 5, reliabilities: 0.8 }),
  ring: ring({ nodes: 4, reliabilities: 0.8, interference: 'single-node' }),
};
const policies = { costsOf: ageDebt({ targets: costsOf(ageDifference()) }) };

const covered = {};
for (const [name, net] of Object.entries(networks)) {
  // Age Debt needs targets. It gets ones that can be met, which the other policies do not see.
  const { pairs } = await simulate(net, ageDifference());
  const own = {
    ...policies,
    'age-debt': ageDebt({ targets: pairs.map(({ cost }) => 1.3 * cost) }),
  };
  const rankings = await each(range(SEEDS), (seed) =>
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
