// Max-weight (Kadota et al. 2018): serve the source with the largest p·w·A·(A + 2).
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { byWeights } from './index-policy';
import { directLinks, linearWeights } from './requirements';

/** The max-weight baseline, for single-hop networks with costs linear in age. */
export function maxWeight(): Policy {
  return withRecipe('maxWeight', [], (network) => {
    const links = directLinks(network, 'max-weight');
    const w = linearWeights(network, 'max-weight');
    return byWeights(network, (ages, weights) => {
      for (let i = 0; i < links.length; i++) {
        const { transmission, reliability } = links[i];
        weights[transmission] += reliability * w[i] * ages[i] * (ages[i] + 2);
      }
    });
  });
}
