// Some of an object's methods, called in order, millions of times and with the same arguments.
// This file is only about speed, and no result depends on it.
//
// V8 compiles a function that has only one closure with that closure's values as constants. So in a
// long run each step gets such a function, in which the addresses and lengths of the object's arrays
// are constants. That makes a run up to twice as fast.

/** Compiling takes longer than it saves until the steps have gone over this many items. */
const LONG_RUN = 1e6;
/** A call costs about as much as going over this many items. */
const CALL = 10;

type Method<A, B> = (a: A, b: B) => void;

let copies = 0;

export class Steps<A = void, B = void> {
  private callsLeft: number;
  private own: (() => void)[] | undefined = undefined;

  /** `size` is about the number of items that one call goes over. */
  constructor(
    private readonly object: object,
    private readonly methods: readonly Method<A, B>[],
    size: number,
  ) {
    this.callsLeft = Math.ceil(LONG_RUN / (size + CALL));
  }

  run(a: A, b: B): void {
    const { own, methods } = this;
    if (own !== undefined) {
      for (let i = 0; i < own.length; i++) own[i]();
      return;
    }
    for (let i = 0; i < methods.length; i++) methods[i].call(this.object, a, b);
    if (--this.callsLeft === 0) this.specialise(a, b);
  }

  private specialise(a: A, b: B): void {
    const source = 'const [f, o, a, b] = arguments; return () => f.call(o, a, b);';
    try {
      // The number makes the text unique, as V8 shares the code of two functions that read the same.
      this.own = this.methods.map((f) =>
        new Function(`${source} // ${copies++}`)(f, this.object, a, b),
      );
    } catch {
      // Node is set to make no code from text, so the run goes on as it began.
    }
  }
}
