// Compiles and runs cells with tslab.
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { sys } from '@tslab/typescript-for-tslab';
import type { Converter, ConvertResult, SideOutput } from 'tslab/dist/converter';
import { createExecutor, type Executor } from 'tslab/dist/executor';
import { parse, resolver } from '../../sweeps/sending/syntax';
import { isShowable, show } from '../show';
import { createCompiler } from './compiler';
import { forgetEditedFiles, noteLoadedFiles } from './edits';
import { History } from './history';
import { LeftBehind } from './left-behind';
import { locate, mapStacks } from './places';
import { onStop, stoppable } from './stop';
import { declares } from './transforms';
import { type Cell, type CellRun, Variables } from './variables';
import { summingUpWarnings } from './warnings';

export class Cells {
  readonly executor: Executor;
  private variables = new Variables();
  history = new History(this.variables.bindings);
  private leftBehind = new LeftBehind();
  /** The running cell, and what the executor has reported about it. */
  private running = { name: '', errors: [] as unknown[] };
  private compiled: ConvertResult | undefined;
  /** Those of the cells so far. tslab renews its own only after a cell that succeeds. */
  private declarations = '';
  private runs = 0;
  /** The user's own files that cells have imported, as compiled. */
  private readonly files = new Map<string, string>();

  constructor() {
    mapStacks();
    const compiler = createCompiler((name) => this.variables.bindings.has(name));
    const node: Converter = {
      ...compiler,
      convert: (_, source) =>
        this.finish(source, (this.compiled = compiler.convert(this.declarations, source))),
      inspect: (_, ...given) => compiler.inspect(this.declarations, ...given),
      complete: (_, ...given) => compiler.complete(this.declarations, ...given),
    };
    this.executor = createExecutor(
      process.cwd(),
      { node, browser: node, close: compiler.close },
      {
        log() {},
        error: (...parts) =>
          this.running.errors.push(parts[1] === undefined ? parts[0] : format(...parts)),
      },
    );
    onStop(() => this.executor.interrupt());
  }

  /** Runs a cell and shows its last value. It throws what the cell threw. */
  async run(run: CellRun): Promise<void> {
    const { bindings } = this.variables;
    const before = new Map(bindings);
    const cell = this.variables.begin(run);
    this.compiled = undefined as ConvertResult | undefined;
    forgetEditedFiles();
    try {
      await summingUpWarnings(() => stoppable(() => this.execute(cell)));
    } finally {
      this.renewDeclarations(cell);
      this.history.record(run);
      noteLoadedFiles();
      for (const line of this.leftBehind.after(cell, before, bindings)) {
        console.warn(`Warning: ${line}`);
      }
    }
  }

  reset(): void {
    this.variables = new Variables();
    this.history = new History(this.variables.bindings);
    this.leftBehind = new LeftBehind();
    this.declarations = '';
  }

  /**
   * A cell that fails keeps what it had assigned, and its other names keep their old values. Those
   * that came from another cell get no type, as do any that the compiler leaves out, such as a `var`
   * in a block.
   */
  private renewDeclarations({ id, declared }: Cell): void {
    const { output = '', declOutput } = this.compiled ?? {};
    if (declOutput === undefined) return; // it did not compile
    const file = parse(declOutput);
    const declarationOf = resolver(file);
    const untyped = [...this.variables.bindings].filter(([name, { cell }]) => {
      const isUnreached = !declared.has(name) && declares(output, name);
      return isUnreached ? id === undefined || cell.id !== id : !declarationOf(name, file);
    });
    // Of two declarations of a name, the compiler takes the first.
    this.declarations =
      untyped.map(([name]) => `declare var ${name}: any;\n`).join('') + declOutput;
  }

  private async execute({ source, name, exports }: Cell): Promise<void> {
    const { errors }: Cells['running'] = (this.running = { name, errors: [] });
    Reflect.get(globalThis, '__tslab__').exports = exports;
    await this.executor.execute(source);
    if (errors.length > 0) throw errors.length === 1 ? errors[0] : errors.join('\n');
    const last = this.compiled?.lastExpressionVar;
    if (last === undefined || exports[last] === null) return;
    const value = await exports[last];
    exports[last] = undefined; // the cell's functions would keep it in memory
    if (isShowable(value)) await show(value);
    else if (value !== undefined) console.log(value);
  }

  private finish(source: string, result: ConvertResult): ConvertResult {
    const script = { url: `cell-${++this.runs}`, name: this.running.name, source, added: 1 };
    const { output, sideOutputs = [] } = result;
    // After a change on disk every file is emitted again. They are reloaded only if one differs.
    const changed = sideOutputs.some(({ path, data }) => (this.files.get(path) ?? data) !== data);
    const toLoad = sideOutputs.filter(({ path }) => changed || !this.files.has(path));
    for (const { path, data } of toLoad) this.files.set(path, data);
    const code = output && locate(script, output);
    return {
      ...result,
      // V8 keeps a variable only if a function uses it, and a cell's scope is known by this one.
      output: code && `${code}() => exports;`,
      sideOutputs: toLoad.map(finishFile),
      // tslab overlooks a top-level await that is followed by a bracket.
      hasToplevelAwait: /\bawait\b/.test(source),
    };
  }
}

function finishFile({ path, data }: SideOutput): SideOutput {
  const file = [path.replace(/js$/, 'ts'), path].find(sys.fileExists) ?? path;
  const name = relative(process.cwd(), file);
  const script = {
    url: pathToFileURL(path).href,
    name,
    source: sys.readFile(file) ?? '',
    added: 0,
  };
  return { path, data: locate(script, data) };
}
