import { InputError, type KeyPath } from './errors';

/** The largest inputs that the model accepts. docs/limits.md lists them for users. */
export const LIMITS = {
  nodes: 10_000,
  links: 100_000,
  pairs: 100_000,
  transmissions: 1_000_000,
  conflicts: 50_000_000,
  forwards: 2_000_000,
  treeHops: 2_000_000,
  slots: 1_000_000_000,
  replications: 10_000,
  tracedValues: 20_000_000,
  costCharacters: 1_000,
} as const;

export function checkLimit(count: number, limit: number, what: string, path: KeyPath = []): void {
  if (count <= limit) return;
  const [found, most] = [count, limit].map((n) => n.toLocaleString('en'));
  throw new InputError(`too many ${what}: ${found}, and the limit is ${most}`, path);
}
