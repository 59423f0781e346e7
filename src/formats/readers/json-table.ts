// JSON that is a table and not a graph: a list of records, a list of rows, or positions by name.
import { isObject } from '../../support/objects';
import type { JsonFile, JsonObject } from '../json';
import type { TextFile } from '../text';
import { rowOf } from './rows';
import type { Sheet } from './table';

/** Undefined for any other JSON. Nodes with no links are a table only if a range is to link them. */
export function jsonSheet(source: TextFile, json: JsonFile, hasRange: boolean): Sheet | undefined {
  const { value } = json;
  const isUnlinked = isObject(value) && String(value.links ?? value.edges ?? '') === '';
  const path = isUnlinked && 'nodes' in value ? ['nodes'] : [];
  const table = path.length > 0 ? (value as JsonObject).nodes : value;
  if (!(Array.isArray(value) || (hasRange && isUnlinked))) return undefined;
  const isByName = isObject(table);
  const entries = Object.entries(table ?? []);
  const items = entries.map(([, item]) => item);
  if (items.length === 0 || !(items.every(isObject) || items.every(Array.isArray)))
    return undefined;

  const keys = [...new Set(items.filter(isObject).flatMap(Object.keys))];
  source.limit('columns', keys.length);
  source.limit('edges', items.length);
  source.limit('values', items.length * keys.length);
  const lines = entries.map(([name], i) => json.lineOf([...path, isByName ? name : i]));
  const rows = entries.map(([name, item], i) => {
    const cells: unknown[] = Array.isArray(item) ? item : keys.map((key) => item[key]);
    return rowOf((isByName ? [name, ...cells] : cells).map(cellOf), lines[i]);
  });
  if (keys.length > 0) rows.unshift(rowOf(isByName ? ['name', ...keys] : keys, lines[0]));
  const filled = rows.filter(({ cells }) => cells.length > 0);
  return filled.length > 0
    ? { source, separator: ',', rows: filled, withBlankRows: filled }
    : undefined;
}

/** The space keeps an object from passing for a networkx dictionary. */
const cellOf = (value: unknown): string =>
  value && typeof value === 'object' ? ` ${JSON.stringify(value)}` : String(value ?? '');
