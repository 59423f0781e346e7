// What to call the nodes of a file that gives both ids and labels.
import type { NodeName } from '../model/spec';
import type { Listing } from './listing';
import type { TopologyOptions } from './options';
import { some } from './words';

/**
 * Each id's name. Labels are used, unless the ids fit the `mentioned` names better. Where an id
 * is also another node's label, a mention proves nothing and the format decides.
 */
export function nodeNames(
  listing: Listing,
  wanted: TopologyOptions['names'],
  mentioned: readonly string[],
): Map<string, NodeName> {
  const { nodes, source } = listing;
  const uses = new Map<string | undefined, number>();
  for (const label of nodes.values()) uses.set(label, (uses.get(label) ?? 0) + 1);
  const ids = [...nodes.keys()];
  const labels = [...nodes].map(([id, label]) => {
    if (label === undefined) return id;
    return uses.get(label) === 1 ? label : `${label} (${id})`;
  });
  const distinct = new Set(labels);
  const fits = (names: { has(name: string): boolean }): number =>
    mentioned.filter((name) => names.has(name)).length;
  const clash = labels.some((label, i) => label !== ids[i] && nodes.has(label));
  const repeated = [...uses.keys()].filter((x) => x !== undefined && uses.get(x)! > 1);
  const areClasses = uses.size <= nodes.size / 2 && repeated.length > 0;
  const lead = fits(distinct) - fits(nodes);
  const byLabel = clash ? listing.labelsAreNames : lead === 0 ? !areClasses : lead > 0;

  const useLabels = distinct.size === ids.length && (wanted ? wanted === 'label' : byLabel);
  if (useLabels && repeated.length > 0) {
    source.note(`nodes that share a label (${some(repeated)}) have their id added in brackets`);
  }
  if (clash && !wanted && !useLabels) {
    source.note('nodes go by their ids, as some are other nodes\' labels; "names" changes that');
  }
  const names = useLabels ? labels : ids;
  return new Map(ids.map((id, i) => [id, typed(names[i])]));
}

/** `"7"` becomes 7, and `"07"` stays as it is. */
function typed(name: string): NodeName {
  return /^(0|-?[1-9]\d{0,14})$/.test(name) ? Number(name) : name;
}
