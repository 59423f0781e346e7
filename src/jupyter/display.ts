/** One output of a cell, as the same thing in several media types. */
export interface Bundle {
  data: Record<string, string>;
  metadata?: Record<string, unknown>;
}

/** The metadata key that marks an output as a progress bar, which no saved notebook needs. */
export const PROGRESS = 'age-debt/progress';

/** What the kernel provides. Outside a notebook there is none of it. */
export const notebook: {
  display?: (bundle: Bundle) => void;
  /** A sentence for each cell that the running one depends on, and whose inputs have changed. */
  staleCells?: (parameters?: object) => string[];
  /** Hears of the warnings that `show` prints, so that the cell's end does not repeat them. */
  warned?: (warnings: string[]) => void;
} = {};
