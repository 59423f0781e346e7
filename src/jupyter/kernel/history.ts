// Which run of which cell made each variable, and from what. A cell is stale if a variable that it
// used has since been given another value, so that running it again could give something else.
import { digest } from '../../sweeps/code';
import { type Binding, type CellRun, headingOf } from './variables';

interface Variable {
  value: unknown;
  maker: Step;
  /** The code and the inputs that made the value. */
  origin: string;
}

interface Step extends CellRun {
  inputs: Map<string, Variable & { mark: string }>;
}

/** Past this many parts, a value is known by its origin and not by its contents. */
const MOST_PARTS = 2000;

export class History {
  private readonly variables = new Map<string, Variable>();

  constructor(private readonly bindings: ReadonlyMap<string, Binding>) {}

  /** Call this when a cell has ended, well or not. */
  record(run: CellRun): void {
    const step: Step = { ...run, inputs: new Map() };
    for (const [name, variable] of this.inputs()) {
      step.inputs.set(name, { ...variable, mark: markOf(variable) });
    }
    const marks = [...step.inputs].map(([name, { mark }]) => name + mark).sort();
    const origin = digest([run.source, ...marks]);
    for (const [name, { read, assigned }] of this.bindings) {
      const [value, old] = [read(), this.variables.get(name)];
      const same = old && Object.is(old.value, value); // such as an import
      if (same && !assigned) continue;
      this.variables.set(name, { value, maker: step, origin: same ? old.origin : origin });
    }
  }

  /** The variables that the running cell has used, and has left with the values that they had. */
  private inputs(): [string, Variable][] {
    return [...this.variables].filter(([name, { value }]) => {
      const { used, assigned, read } = this.bindings.get(name)!;
      return used && !assigned && Object.is(read(), value);
    });
  }

  /** The stale cells behind what the running cell has used, for a figure with these parameters. */
  staleCells(parameters: object = {}): string[] {
    const stale: string[] = [];
    const visited = new Set<Step>();
    const visit = (step: Step): void => {
      if (visited.has(step)) return;
      visited.add(step);
      const changed = [];
      for (const [name, then] of step.inputs) {
        const now = { ...this.variables.get(name)!, value: this.bindings.get(name)!.read() };
        // A list that grows, or a name that another cell takes over, makes nothing stale, unless it
        // is about to be saved as a parameter.
        const saved = now.value === parameters || Object.hasOwn(parameters, name);
        const rerun = now.maker !== then.maker && now.maker.id === then.maker.id;
        if (!saved && !rerun) visit(then.maker);
        else if (markOf(now) === then.mark) visit(now.maker);
        else changed.push(`\`${name}\``);
      }
      if (changed.length === 0) return;
      stale.push(`${step.name} ran before ${changed.join(', ')} changed: ${headingOf(step)}`);
    };
    for (const [, { maker }] of this.inputs()) visit(maker);
    return stale;
  }
}

/** Equal for equal plain data. Whatever else a value holds counts as made by its origin. */
function markOf({ value, origin }: Variable): string {
  const parts: string[] = [];
  const add = (part: unknown): void => {
    if (Object(part) !== part) return void parts.push(`${typeof part} ${String(part)}`);
    const plain = Array.isArray(part)
      ? part.length < MOST_PARTS
      : Object.getPrototypeOf(part) === Object.prototype;
    if (!plain) return void parts.push(origin);
    for (const key of Object.keys(part as object)) {
      if (parts.push(key) > MOST_PARTS) return void parts.push(origin);
      add(Object.getOwnPropertyDescriptor(part, key)!.value); // calls no getter
    }
    parts.push('end');
  };
  add(value);
  return digest(parts);
}
