export { connectedGraphs } from './connected-graphs';
export { InputError } from './errors';
export { grid, line, ring, star } from './families';
export { type Action, type Network, network, type Transmission } from './network';
export type { Policy, Scheduler, State } from './policy';
export { randomStream } from './random';
export type { CostSpec, FlowSpec, InterferenceSpec, LinkSpec, NetworkSpec } from './spec';
export { randomNetwork } from './random-network';
