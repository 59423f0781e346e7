// Age difference (Tripathi, Talak and Modiano, arXiv 2111.09217): along fixed routes, pick the
// action with the largest sum of w·p·max(0, receiver's age - sender's age).
// For a cost f that is not linear, w·(difference of ages) becomes the difference of their costs.
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { fixedRoutes } from '../search/routes';
import { byWeights, RATHER_THAN_IDLE } from './index-policy';

/** The age-difference baseline, along each flow's pinned or shortest route. */
export function ageDifference(): Policy {
  return withRecipe('ageDifference', [], (network) => {
    const hops = fixedRoutes(network).map(({ transmission, delivery, pairs }) => ({
      transmission: transmission.index,
      from: transmission.senderBuffer,
      to: delivery.buffer,
      direction: delivery.direction,
      weight: pairs.reduce((sum, { cost }) => sum + (cost.weight ?? 0), RATHER_THAN_IDLE),
      curved: pairs.filter(({ cost }) => cost.weight === undefined).map(({ index }) => index),
    }));
    const { costs } = network;
    return byWeights(network, ({ ages, reliabilities }, weights) => {
      for (const { transmission, from, to, direction, weight, curved } of hops) {
        if (ages[to] <= ages[from]) continue;
        let saved = weight * (ages[to] - ages[from]);
        for (const p of curved) saved += costs.at(p, ages[to] + 1) - costs.at(p, ages[from] + 1);
        weights[transmission] += reliabilities[direction] * saved;
      }
    });
  });
}
