// danfo loads on first use, which keeps importing the library quick.
/* eslint-disable @typescript-eslint/no-require-imports */

/** A danfo `DataFrame`. Its own declarations are not shipped, so its methods are untyped. */
export interface Frame {
  readonly columns: string[];
  readonly values: unknown[][];
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  readonly [member: string]: any;
}

interface Danfo {
  DataFrame: new (values: unknown[][], options: { columns: string[] }) => Frame;
}

export const danfo = (): Danfo => require('../../dist/vendor/danfo.js');
