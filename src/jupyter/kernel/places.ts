// Makes a stack name the user's cell and line. A cell is compiled twice, to JavaScript and then to
// CommonJS, and a place in what runs is followed back through both.
import { SourceMap } from 'node:module';
import type * as ts from '@tslab/typescript-for-tslab';
import { checkingStop, reachingEarlier, sharingVariables } from './transforms';

/** A line of a stack that is in the user's own code. */
export const USERS_FRAME = /^\s+at .*, line \d+: /;

/** How such a line begins, unless it is at the top level of its cell. */
const IN_FUNCTION = 'a function in ';

const MAP_COMMENT = /\n?\/\/# sourceMappingURL=(?:.*base64,(.*)|.*)\s*$/;

/** The source maps of what has just been compiled, the last step first. */
const mapsOf = new Map<string, string[]>();
const scripts = new Map<string, (line: number, column: number) => string | undefined>();

/** tslab's second step, which here also makes the kernel's changes and collects the maps of both. */
export function transpileWithMaps(
  transpile: typeof ts.transpileModule,
  isEarlier: (name: string) => boolean,
): typeof transpile {
  return (input, options) => {
    const first = Buffer.from(MAP_COMMENT.exec(input)?.[1] ?? '', 'base64').toString();
    const isCell = first.includes('"file":"__tslab__.js"');
    const inCell = isCell ? [reachingEarlier(isEarlier), sharingVariables] : [];
    const result = transpile(input.replace(MAP_COMMENT, ''), {
      fileName: 'code.ts', // in JavaScript, the compiler takes `a.b = c` for a declaration of `a`
      compilerOptions: { ...options.compilerOptions, sourceMap: true, verbatimModuleSyntax: true },
      transformers: { before: [...inCell, checkingStop] },
    });
    const outputText = result.outputText.replace(MAP_COMMENT, '');
    mapsOf.set(outputText, first ? [result.sourceMapText!, first] : []);
    return { outputText };
  };
}

export interface Script {
  /** What V8 calls it, and what the user does. */
  url: string;
  name: string;
  source: string;
  /** The lines that tslab puts before the source. */
  added: number;
}

/** Returns the code to run. */
export function locate(script: Script, code: string): string {
  const maps = mapsOf.get(code) ?? [];
  scripts.set(script.url, (line, column) => {
    if (line >= code.split('\n').length) return undefined; // tslab's wrapper
    let place = [line, column];
    for (const map of maps) {
      const entry = new SourceMap(JSON.parse(map)).findEntry(place[0], place[1]);
      if (!('originalLine' in entry)) return undefined;
      place = [entry.originalLine, entry.originalColumn];
    }
    const index = place[0] - script.added;
    const text = script.source.split('\n')[index]?.trim().slice(0, 100);
    return text ? `${script.name}, line ${index + 1}: ${text}` : undefined;
  });
  // On a line of its own, as tslab puts its wrapper on the first.
  return `\n${code}\n//# sourceURL=${script.url}\n`;
}

export function mapStacks(): void {
  Error.stackTraceLimit = 30; // enough to pass through the library, back to the cell
  Error.prepareStackTrace = (error, sites) => {
    const frames = sites.flatMap((site) => {
      const find = scripts.get(site.getScriptNameOrSourceURL() ?? '');
      const place = find ? find(site.getLineNumber()! - 2, site.getColumnNumber()! - 1) : site;
      const within = find && site.getEnclosingLineNumber()! > 1 ? IN_FUNCTION : '';
      return place ? `\n    at ${within}${place}` : [];
    });
    return Error.prototype.toString.call(error) + frames.join('');
  };
}
