import { basename, dirname, join, sep } from 'node:path';

/** The checkout, or the installed package. */
export const PACKAGE_ROOT: string = join(__dirname, '..', '..');

export const KERNEL = {
  name: 'age-debt',
  display_name: 'TypeScript (age-debt)',
  language: 'typescript',
} as const;

export const KERNEL_SCRIPT: string = join(PACKAGE_ROOT, 'dist', 'jupyter', 'kernel', 'main.js');

/** The variable through which `reproduce` has a notebook save its figures elsewhere. */
export const OUTPUT_VARIABLE = 'AGE_DEBT_OUTPUT';

/**
 * The folder that holds, or will hold, notebooks/, figures/ and data/: the checkout from anywhere
 * inside it, the parent of a folder named notebooks, and otherwise the working folder.
 */
export function projectRoot(): string {
  const here = process.cwd();
  if ((here + sep).startsWith(PACKAGE_ROOT + sep)) return PACKAGE_ROOT;
  return basename(here) === 'notebooks' ? dirname(here) : here;
}
