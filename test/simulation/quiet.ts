// Runs whose warnings are returned but not printed.
import * as library from '../../src';
import { holdWarnings } from '../../src/simulation/announce';

export const simulate: typeof library.simulate = (...args) =>
  holdWarnings(() => library.simulate(...args));
export const compare: typeof library.compare = (...args) =>
  holdWarnings(() => library.compare(...args));
