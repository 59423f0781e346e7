// Compiles and runs cells with tslab.
import { format } from 'node:util';
import { type Converter, createConverter } from 'tslab/dist/converter';
import { createExecutor, type Executor } from 'tslab/dist/executor';
import { isShowable, show } from '../show';
import { rewrite } from './rewrite';
import { onStop, stoppable } from './stop';

export class Cells {
  readonly executor: Executor;
  /** What the executor has reported about the running cell. */
  private reported: { value?: unknown; errors: unknown[] } = { errors: [] };

  constructor() {
    const converter = createConverter();
    const convert: Converter['convert'] = (declarations, source) => {
      const result = converter.convert(declarations, source);
      for (const file of result.sideOutputs ?? []) file.data = rewrite(file.data);
      const output = result.output && rewrite(result.output, this.executor.locals);
      // tslab overlooks a top-level await that is followed by a bracket.
      return { ...result, output, hasToplevelAwait: /\bawait\b/.test(source) };
    };
    const node = { ...converter, convert };
    this.executor = createExecutor(
      process.cwd(),
      { node, browser: node, close: converter.close },
      {
        log: (value) => (this.reported.value = value),
        error: (...parts) =>
          this.reported.errors.push(parts[1] === undefined ? parts[0] : format(...parts)),
      },
    );
    onStop(() => this.executor.interrupt());
  }

  /** Runs a cell and shows its last value. It throws what the cell threw. */
  async run(source: string): Promise<void> {
    const { locals } = this.executor;
    const before = { ...locals };
    try {
      await stoppable(() => this.execute(source));
    } catch (error) {
      // tslab blanks a cell's variables before it runs. A rerun that fails leaves the old values.
      for (const name in before) if (locals[name] === undefined) locals[name] = before[name];
      throw error;
    }
  }

  private async execute(source: string): Promise<void> {
    const reported: Cells['reported'] = (this.reported = { errors: [] });
    await this.executor.execute(source);
    const { errors } = reported;
    if (errors.length > 0) throw errors.length === 1 ? errors[0] : errors.join('\n');
    const value = await reported.value;
    if (isShowable(value)) await show(value);
    else if (value !== undefined) console.log(value);
  }
}
