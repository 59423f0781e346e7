// Parsers load on first use, which keeps importing the library quick.
/* eslint-disable @typescript-eslint/no-require-imports */

export const entities = (): typeof import('entities') => require('entities');
export const iconv = (): typeof import('iconv-lite') => require('iconv-lite');
export const jsonc = (): typeof import('jsonc-parser') => require('jsonc-parser');
export const saxes = (): typeof import('saxes') => require('saxes');
export const zlib = (): typeof import('node:zlib') => require('node:zlib');
