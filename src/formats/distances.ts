// `range` on a file that lists links: it keeps those whose length is within it.
import { quote } from '../support/errors';
import type { Listing } from './listing';
import { column } from './readers/headings';
import { counted, some, toNumber } from './words';

export function withinRange(listing: Listing, range: number | undefined): Listing {
  if (range === undefined) return listing;
  const { source, edges } = listing;
  const names = listing.attributeNames();
  const isOnlyColumn = listing.unnamed && names.length === 1;
  const name = names[isOnlyColumn ? 0 : column(names, 'distance')];
  if (name === undefined) {
    const wanted = '"range" needs positions, or links with a column or attribute "distance"';
    const found = names.length > 0 ? `only ${some(names)}` : 'none';
    source.fail(`${wanted}, and these links have ${found}`);
  }
  const listed = edges.splice(0);
  for (const edge of listed) {
    const attributes = new Map(edge.attributes);
    const cell = attributes.get(name) ?? '';
    if (!(toNumber(cell) >= 0)) {
      source.fail(`expected a distance under ${quote(name)}, not ${quote(cell)}`, edge.place);
    }
    attributes.delete(name);
    if (toNumber(cell) <= range) edges.push({ ...edge, attributes });
  }
  if (edges.length === 0) source.fail(`no link is within the range of ${range}`);
  const far = counted(listed.length - edges.length, 'edge');
  source.note(`read ${quote(name)} as the distance, and left out ${far} longer than ${range}`);
  return listing;
}
