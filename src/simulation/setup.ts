// Setting a policy up for a run. Whatever it measures or learns first uses one fixed seed, so runs
// with different seeds measure the same policy, and their intervals leave no noise out.
export const SETUP_SEED = 1;

export { setUp } from '../policies/set-up';
