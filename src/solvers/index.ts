export { rank, type Ranking } from './rank';
