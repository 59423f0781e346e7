// Which run of which cell made each variable, and from what. A cell is stale if a variable that it
// used has since been given another value, so that running it again could give something else.
import { createHash } from 'node:crypto';

export interface CellRun {
  source: string;
  /** What the user calls it: `cell [3]`. */
  name: string;
  /** The same for every run of one cell, if the client says. */
  id?: unknown;
}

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
  private used = new Set<string>();
  private readonly assigned = new Set<string>();
  private readonly writes = new Map<string, number>();

  constructor(private readonly values: Record<string, unknown>) {}

  /** The variables as cells must reach them, so that their use is seen. */
  watched(): object {
    const { values } = this;
    return new Proxy(values, {
      get: (_, name: string) => (this.used.add(name), values[name]),
      set: (_, name: string, value) => {
        if (value !== undefined) this.assigned.add(name); // tslab blanks them before a cell runs
        this.countWrite(name);
        values[name] = value;
        return true;
      },
      defineProperty: (_, name: string, property) => {
        this.assigned.add(name);
        this.countWrite(name);
        return Reflect.defineProperty(values, name, property);
      },
    });
  }

  /** Whether the running cell has come to a variable that it declares. Its first write is the blank. */
  hasReached(name: string): boolean {
    return (this.writes.get(name) ?? 0) > 1;
  }

  private countWrite(name: string): void {
    this.writes.set(name, (this.writes.get(name) ?? 0) + 1);
  }

  /** Call this when a cell has ended, well or not. */
  record(run: CellRun): void {
    const step: Step = { ...run, inputs: new Map() };
    for (const name of this.used) {
      const variable = this.variables.get(name);
      if (!variable || this.assigned.has(name)) continue;
      step.inputs.set(name, { ...variable, mark: markOf(variable) });
    }
    const marks = [...step.inputs].map(([name, { mark }]) => name + mark).sort();
    const origin = digest([run.source, ...marks]);
    for (const name of this.assigned) {
      const [value, old] = [this.values[name], this.variables.get(name)];
      const same = old && old.value === value; // such as an import
      this.variables.set(name, { value, maker: step, origin: same ? old.origin : origin });
    }
    this.begin();
  }

  begin(): void {
    this.used = new Set();
    this.assigned.clear();
    this.writes.clear();
  }

  clear(): void {
    this.variables.clear();
  }

  /** The stale cells behind what the running cell has used, for a figure with these parameters. */
  staleCells(parameters: object = {}): string[] {
    const stale: string[] = [];
    const visited = new Set<Step>();
    const visit = (step?: Step): void => {
      if (!step || visited.has(step)) return;
      visited.add(step);
      const changed = [];
      for (const [name, then] of step.inputs) {
        const now = { ...this.variables.get(name)!, value: this.values[name] };
        // A list that grows, or a name that another cell takes over, makes nothing stale, unless it
        // is about to be saved as a parameter.
        const saved = now.value === parameters || Object.hasOwn(parameters, name);
        const rerun = now.maker !== then.maker && now.maker.id === then.maker.id;
        if (!saved && !rerun) visit(then.maker);
        else if (markOf(now) === then.mark) visit(now.maker);
        else changed.push(`\`${name}\``);
      }
      if (changed.length === 0) return;
      const start = step.source.trim().split('\n')[0].slice(0, 60);
      stale.push(`${step.name} ran before ${changed.join(', ')} changed: ${start}`);
    };
    for (const name of this.used) {
      if (!this.assigned.has(name)) visit(this.variables.get(name)?.maker);
    }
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

const digest = (parts: string[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('base64');
