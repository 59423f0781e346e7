// Is the network still what its description says? See model/edits.ts.
import { firstEdited } from '../../model/edits';
import type { Network } from '../../model/network';
import { announce } from '../announce';
import { asFields, type Warning } from '../warnings';

export function staleNetwork({ pairs, channels, flows }: Network): Warning | undefined {
  const edited = firstEdited([
    ...pairs.map(({ cost }) => cost),
    ...channels.map(({ start }) => start),
    ...flows.flatMap(({ arrivals }) => arrivals?.start ?? []),
  ]);
  if (edited === undefined) return;
  const text =
    `The ${edited} gives other values than when the network was built, as something that it ` +
    'reads has changed. This result may still rest on the old values: build the network again.';
  return { kind: 'stale-network', text };
}

/** The same warning, for work that makes no run to carry it. */
export function announceEdits(network: Network): void {
  const warning = staleNetwork(network);
  if (warning) announce([asFields([warning])]);
}
