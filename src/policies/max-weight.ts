// Max-weight (Kadota et al. 2018): serve the source with the largest p·w·A·(A + 2).
//
// With arrivals (Kadota and Modiano 2019): the largest w·(A - z)/μ, where z is the age at the source
// and μ its share under the best randomized policy. For `latest` that is √(w·p)·(A - z).
import type { Policy } from '../model/policy';
import { withRecipe } from '../support/recipe';
import { byWeights } from './index-policy';
import { directLinks, linearWeights } from './requirements';
import { bestShares, firstHop } from './shares';

/** The max-weight baseline, for single-hop networks with costs linear in age. */
export function maxWeight(): Policy {
  return withRecipe('maxWeight', [], (network) => {
    const links = directLinks(network, 'max-weight');
    const w = linearWeights(network, 'max-weight');
    if (!network.flows.some(({ arrivals }) => arrivals)) {
      return byWeights(network, ({ ages, reliabilities }, weights) => {
        for (let i = 0; i < links.length; i++) {
          const { transmission, direction } = links[i];
          weights[transmission] += reliabilities[direction] * w[i] * ages[i] * (ages[i] + 2);
        }
      });
    }

    const shares = bestShares(
      network.pairs.map(({ flow }, i) =>
        firstHop(network.flows[flow].arrivals, w[i], links[i].reliability),
      ),
    );
    const beta = links.map(({ reliability }, i) => w[i] / (reliability * shares[i]));
    return byWeights(network, ({ ages, reliabilities }, weights) => {
      for (let i = 0; i < links.length; i++) {
        const { transmission, direction, source } = links[i];
        weights[transmission] +=
          beta[i] * reliabilities[direction] * Math.max(0, ages[i] - ages[source]);
      }
    });
  });
}
