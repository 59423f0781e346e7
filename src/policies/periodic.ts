import type { Action } from '../model/network';
import type { Scheduler } from '../model/policy';

/** Plays a list of actions over and over. */
export function periodic(schedule: readonly Action[]): Scheduler {
  const position = new Int32Array(1);
  return {
    memory: [position],
    decide() {
      const action = schedule[position[0]];
      position[0] = (position[0] + 1) % schedule.length;
      return action;
    },
  };
}
