// These load on first use, which keeps importing the library quick.
/* eslint-disable @typescript-eslint/no-require-imports */

export const csv = (): typeof import('csv-stringify/sync') => require('csv-stringify/sync');
export const opentype = (): typeof import('opentype.js') => require('opentype.js');
export const danfo = (): typeof import('../../dist/vendor/danfo') =>
  require('../../dist/vendor/danfo.js');
