// Some of an object's methods, called in order, millions of times and with the same arguments.
// This file is only about speed, and no result depends on it: it does what `loop` below does.
//
// V8 compiles a function that has only one closure with that closure's values as constants. So the
// calls are written out as such a function, which lets V8 inline them. In a long run each step then
// gets a function of its own, in which the addresses and lengths of the object's arrays are
// constants too. That makes a run up to twice as fast.

/** Compiling takes longer than it saves until the steps have gone over this many items. */
const LONG_RUN = 1e6;
/** A call costs about as much as going over this many items. */
const CALL = 10;

type Method<A, B> = (a: A, b: B) => void;
type Caller<A, B> = (object: object, a: A, b: B) => void;

/** The written-out calls of each list of methods, which all its short runs share. */
const callers: { methods: readonly unknown[]; caller: unknown }[] = [];
let copies = 0;

export class Steps<A = void, B = void> {
  private callsLeft: number;
  private readonly shared: Caller<A, B>;
  private own: (() => void)[] | undefined = undefined;

  /** `size` is about the number of items that one call goes over. */
  constructor(
    private readonly object: object,
    private readonly methods: readonly Method<A, B>[],
    size: number,
  ) {
    this.callsLeft = Math.ceil(LONG_RUN / (size + CALL));
    this.shared = callerOf(methods);
  }

  run(a: A, b: B): void {
    const { own } = this;
    if (own !== undefined) {
      for (let i = 0; i < own.length; i++) own[i]();
      return;
    }
    this.shared(this.object, a, b);
    if (--this.callsLeft === 0) this.specialise(a, b);
  }

  private specialise(a: A, b: B): void {
    const own = this.methods.map((f) =>
      compile<() => void>('() => f.call(o, a, b)', { f, o: this.object, a, b }),
    );
    if (own.every((step) => step !== undefined)) this.own = own;
  }
}

function callerOf<A, B>(methods: readonly Method<A, B>[]): Caller<A, B> {
  const known = callers.find(
    (x) => x.methods.length === methods.length && x.methods.every((f, i) => f === methods[i]),
  );
  if (known) return known.caller as Caller<A, B>;
  const loop: Caller<A, B> = (object, a, b) => methods.forEach((f) => f.call(object, a, b));
  const named = Object.fromEntries(methods.map((f, i) => [`f${i}`, f]));
  const calls = Object.keys(named).map((name) => `${name}.call(o, a, b);`);
  const caller = compile<Caller<A, B>>(`(o, a, b) => { ${calls.join(' ')} }`, named) ?? loop;
  callers.push({ methods, caller });
  return caller;
}

/** The function in `source`, with these constants. Undefined if Node is set to make no code from text. */
function compile<T>(source: string, constants: Record<string, unknown>): T | undefined {
  const names = Object.keys(constants).join(', ');
  try {
    // The number makes the text unique, as V8 shares the code of two functions that read the same.
    const body = `const { ${names} } = arguments[0]; return ${source}; // ${copies++}`;
    return new Function(body)(constants);
  } catch {
    return undefined;
  }
}
