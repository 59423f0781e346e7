export { type Action, type Network, network, type Transmission } from './network';
export type { Policy, Scheduler, State } from './policy';
export type { CostSpec, FlowSpec, InterferenceSpec, LinkSpec, NetworkSpec } from './spec';
