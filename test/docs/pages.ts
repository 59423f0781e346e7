import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/jupyter/project';

export const read = (...path) => readFileSync(join(PACKAGE_ROOT, ...path), 'utf8');
export const list = (folder) => readdirSync(join(PACKAGE_ROOT, folder));
const pagesIn = (folder) =>
  list(folder).flatMap((file) => (file.endsWith('.md') ? [`${folder}/${file}`] : []));
export const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/methods')];
