export type { TopologyOptions } from './options';
export { loadScenario } from './scenario';
export { loadTopologies, loadTopology, type Topology } from './topology';
