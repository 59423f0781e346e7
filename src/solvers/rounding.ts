/** A difference of a smaller share than this is only rounding. */
export const ROUNDING = 1e-9;

export function isBelow(value: number, other: number): boolean {
  return value < other * (1 - ROUNDING);
}

/** Without the allowance that a run has, as these sends are exact or are meant to be. */
export function withinBudgets(senders: readonly { sends: number; budget?: number }[]): boolean {
  return !senders.some(({ sends, budget = Infinity }) => isBelow(budget, sends));
}
