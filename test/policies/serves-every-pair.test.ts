// No built-in policy leaves a pair behind in silence. A pair's oldest age tells whether it was
// served, which is independent of how a run checks itself. Set CASES to try more networks.
import { expect, test } from 'vitest';
import { ageDebt, gradientDescent, network, simulate } from '../../src';
import { isTrusted } from '../../src/simulation/warnings';
import { namedPolicy, POLICY_NAMES } from '../../src/solvers/catalogue';
import { mixedSpecs } from '../support/mixed-networks.mjs';

/** Networks for each interference rule. */
const CASES = Number(process.env.CASES ?? 1);
const SLOTS = 600;

/** `optimal` and `planned` search for seconds before they run, and have tests of their own. */
const policies = {
  ...Object.fromEntries(
    POLICY_NAMES.filter((name) => !['optimal', 'planned'].includes(name)).map((name) => [
      name,
      namedPolicy(name),
    ]),
  ),
  'age-debt': ageDebt({ targets: 20 }),
  'gradient-descent': ageDebt({ targets: gradientDescent({ epochs: 4, epochSlots: 100 }) }),
  'aloha at 0.4': namedPolicy('aloha', { chance: 0.4 }),
};

async function outcome(net, policy) {
  try {
    const result = await simulate(net, policy, { slots: SLOTS, warmup: 100, ages: true });
    if (result.pairs.every(({ maxAge }) => maxAge < SLOTS / 2)) return 'served';
    return isTrusted(result) ? 'silent' : 'warned';
  } catch (error) {
    if (error.name === 'NotApplicableError') return 'refused';
    throw error;
  }
}

async function outcomes(awkward) {
  const all = [];
  for (const spec of mixedSpecs(awkward ? 2 * CASES : CASES, awkward)) {
    const net = network(spec);
    for (const [name, policy] of Object.entries(policies)) {
      all.push({ name, outcome: await outcome(net, policy), spec: JSON.stringify(spec) });
    }
  }
  return all;
}

test('on any mix, a policy serves every pair, or is refused, or warns', async () => {
  const all = await outcomes(true);
  expect(all.filter(({ outcome }) => outcome === 'silent')).toEqual([]);
  expect(new Set(all.map(({ outcome }) => outcome))).toEqual(
    new Set(['served', 'refused', 'warned']),
  );
});

test('where links and sources are steady, the defaults serve every pair', async () => {
  const ran = (await outcomes(false)).filter(
    ({ name, outcome }) => outcome !== 'refused' && name !== 'aloha at 0.4',
  );
  expect(ran.filter(({ outcome }) => outcome !== 'served')).toEqual([]);
  expect(ran.length).toBeGreaterThan(40 * CASES);
});
