/** One output of a cell, as the same thing in several media types. */
export interface Bundle {
  data: Record<string, string>;
  metadata?: Record<string, unknown>;
}

/** The metadata key that marks an output as a progress bar, which no saved notebook needs. */
export const PROGRESS = 'age-debt/progress';

/** The kernel sets `display`. Outside a notebook there is none. */
export const notebook: { display?: (bundle: Bundle) => void } = {};
