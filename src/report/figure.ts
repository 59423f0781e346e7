export type Attributes = Record<string, unknown>;

/** A plotly figure. */
export interface Figure {
  data: Attributes[];
  layout: Attributes & { width: number; height: number };
}
