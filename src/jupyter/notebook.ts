// Notebook files (nbformat 4.5), written as Jupyter writes them so that saving makes no noise.
import { readFileSync } from 'node:fs';
import { InputError } from '../support/errors';

export interface Output {
  output_type: string;
  name?: string;
  text?: string;
  data?: Record<string, unknown>;
  metadata?: Record<string, unknown>;
}

export interface Cell {
  cell_type: string;
  id?: string;
  metadata: { tags?: string[]; execution?: unknown };
  source: string | string[];
  execution_count?: unknown;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  metadata: {
    kernelspec?: { name: string };
    language_info?: unknown;
    'age-debt'?: { saves: string[] };
  };
  nbformat_minor?: number;
}

/** The tag of the cell that holds the values of `--set`. */
export const INJECTED = 'injected-parameters';

export const sourceOf = (cell: Cell): string => [cell.source].flat().join('');

export const hasTag = (cell: Cell, tag: string): boolean => !!cell.metadata?.tags?.includes(tag);

export function readNotebook(path: string): Notebook {
  const text = readFileSync(path, 'utf8');
  try {
    const notebook = JSON.parse(text);
    if (!Array.isArray(notebook.cells) || !notebook.metadata) throw new Error('it has no cells');
    return notebook;
  } catch (error) {
    throw new InputError(`${path} is not a notebook: ${(error as Error).message}`);
  }
}

/** Sorted keys, an indent of one, and text as lists of lines. */
export function formatNotebook(notebook: Notebook): string {
  const arrange = (key: string, value: unknown): unknown => {
    if (typeof value === 'string' && /^(source$|text$|text\/|image\/svg)/.test(key)) {
      return value.match(/[^\n]*\n|[^\n]+/g) ?? [];
    }
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  return `${JSON.stringify(notebook, arrange, 1)}\n`;
}
