// danfo loads on first use, which keeps importing the library quick.
/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/no-explicit-any */
import type { DataFrame } from '../../dist/vendor/danfo';

/**
 * A danfo `DataFrame`. Its members have their names and help, but are untyped, as danfo's own types
 * reject much that works. For those, assign it to a `DataFrame`.
 */
export interface Frame extends Untyped<DataFrame> {
  readonly columns: string[];
  readonly values: any[][];
}

type Untyped<T> = { [Member in keyof T]: any };

export const danfo = (): typeof import('../../dist/vendor/danfo') =>
  require('../../dist/vendor/danfo.js');
