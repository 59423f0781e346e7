// The variables that cells share. Each lives in one place, the cell that declared it, so that cells
// behave as one script. Later cells reach it as `exports.name`, through a getter and a setter that
// the declaring cell hands over when its declaration has run (transforms.ts).
import { CELLS } from '../../sweeps/sending/namespaces';
import { SHARE } from './transforms';

export interface CellRun {
  source: string;
  /** What the user calls it: `cell [3]`. */
  name: string;
  /** The same for every run of one cell, if the client says. */
  id?: unknown;
}

export interface Cell extends CellRun {
  exports: Record<string, unknown>;
  /** The names whose declarations it has come to. */
  declared: Set<string>;
}

export interface Binding {
  cell: Cell;
  read(): unknown;
  /** Whether it is a `let` or a `var`. */
  mutable: boolean;
  /** What has been done with it since the running cell began. */
  used: boolean;
  assigned: boolean;
}

export class Variables {
  readonly bindings = new Map<string, Binding>();
  /** The prototype of every cell's `exports`. V8 inlines a prototype's getters, but not a Proxy. */
  private readonly accessors = Object.create(null, { [Symbol.toStringTag]: { value: CELLS } });

  /** Call this before a cell runs. */
  begin(run: CellRun): Cell {
    for (const binding of this.bindings.values()) binding.used = binding.assigned = false;
    const cell: Cell = { ...run, exports: Object.create(this.accessors), declared: new Set() };
    cell.exports[SHARE] = this.share.bind(this, cell);
    return cell;
  }

  private share(
    cell: Cell,
    name: string,
    mutable: boolean,
    read: () => unknown,
    write: (value: unknown) => void,
  ): void {
    const binding = { cell, read, mutable, used: false, assigned: true };
    cell.declared.add(name);
    this.bindings.set(name, binding);
    Object.defineProperty(this.accessors, name, {
      configurable: true,
      get: () => ((binding.used = true), read()),
      set: (value) => ((binding.assigned = true), write(value)),
    });
  }
}

/** The start of a cell, by which its user will know it. */
export function headingOf({ source }: CellRun): string {
  return source.trim().split('\n')[0].slice(0, 60);
}
