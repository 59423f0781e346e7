// Compiles and runs cells with tslab.
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { sys } from '@tslab/typescript-for-tslab';
import type { Converter, ConvertResult, SideOutput } from 'tslab/dist/converter';
import { createExecutor, type Executor } from 'tslab/dist/executor';
import { isShowable, show } from '../show';
import { keepCompiled } from '../typescript';
import { createCompiler } from './compiler';
import { declaredIn, partlyRenewed } from './declarations';
import { forgetEditedFiles, noteLoadedFiles } from './edits';
import { type CellRun, History } from './history';
import { locate, mapStacks } from './places';
import { rewrite } from './rewrite';
import { onStop, stoppable } from './stop';
import { summingUpWarnings } from './warnings';

export class Cells {
  readonly executor: Executor;
  readonly history: History;
  /** The running cell, and what the executor has reported about it. */
  private running = { name: '', value: undefined as unknown, errors: [] as unknown[] };
  private compiled: ConvertResult | undefined;
  /** Those of the cells so far. They take the place of tslab's own. */
  private declarations = '';
  private runs = 0;
  /** The user's own files that cells have imported, as compiled. */
  private readonly files = new Map<string, string>();

  constructor() {
    mapStacks();
    const compiler = createCompiler();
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
        log: (value) => (this.running.value = value),
        error: (...parts) =>
          this.running.errors.push(parts[1] === undefined ? parts[0] : format(...parts)),
      },
    );
    this.history = new History(this.executor.locals);
    Reflect.get(globalThis, '__tslab__').exports = this.history.watched();
    onStop(() => this.executor.interrupt());
  }

  /** Runs a cell and shows its last value. It throws what the cell threw. */
  async run(cell: CellRun): Promise<void> {
    const before = { ...this.executor.locals };
    this.compiled = undefined;
    this.history.begin();
    forgetEditedFiles();
    try {
      await summingUpWarnings(() => stoppable(() => this.execute(cell)));
      this.keepAll();
    } catch (error) {
      this.keepAssigned(before);
      throw error;
    } finally {
      this.history.record(cell);
      noteLoadedFiles();
    }
    keepCompiled();
  }

  reset(): void {
    this.executor.reset();
    this.history.clear();
    this.declarations = '';
  }

  private keepAll(): void {
    this.declarations = this.compiled?.declOutput ?? this.declarations;
  }

  /** A cell that fails keeps what it had assigned. Its other variables stay as they were before. */
  private keepAssigned(before: Record<string, unknown>): void {
    const { output = '', declOutput } = this.compiled ?? {};
    if (declOutput === undefined) return; // it did not compile
    const unreached = declaredIn(output).filter((name) => !this.history.hasReached(name));
    for (const name of unreached) this.executor.locals[name] = before[name];
    this.declarations = partlyRenewed(this.declarations, declOutput, new Set(unreached));
  }

  private async execute({ source, name }: CellRun): Promise<void> {
    const running: Cells['running'] = (this.running = { name, value: undefined, errors: [] });
    await this.executor.execute(source);
    const { errors } = running;
    if (errors.length > 0) throw errors.length === 1 ? errors[0] : errors.join('\n');
    const value = await running.value;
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
    return {
      ...result,
      output: output && locate(script, output, rewrite(output, this.executor.locals)),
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
  return { path, data: locate(script, data, rewrite(data)) };
}
