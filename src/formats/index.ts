export { loadScenario } from './scenario';
