// The project's own notebooks, as opposed to a user's, are start-here and those that it links to.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Notebook, readNotebook, sourceOf } from './notebook';
import { PACKAGE_ROOT } from './project';

export const FIRST_NOTEBOOK = 'start-here';

const pathOf = (name: string): string => join(PACKAGE_ROOT, 'notebooks', `${name}.ipynb`);

/** One that is missing or broken must not stop another from running or saving. */
function read(name: string): Notebook | undefined {
  try {
    return readNotebook(pathOf(name));
  } catch {
    return undefined;
  }
}

/** Their names in the order of the links, each with whether its link is followed by "(slow)". */
export function ownNotebooks(): Map<string, { slow: boolean }> {
  const own = new Map<string, { slow: boolean }>();
  const text = read(FIRST_NOTEBOOK)?.cells.map(sourceOf).join('\n') ?? '';
  for (const [, name, slow] of text.matchAll(/\]\(([\w-]+)\.ipynb\)( \(slow\))?/g)) {
    if (!own.has(name) && existsSync(pathOf(name))) own.set(name, { slow: !!slow });
  }
  return own.set(FIRST_NOTEBOOK, { slow: false });
}

/** The figures and results that they save, as `reproduce` has noted in each. */
export function committedFiles(): string[] {
  return [...ownNotebooks().keys()].flatMap(
    (name) => read(name)?.metadata['age-debt']?.saves ?? [],
  );
}
