// Some of an object's methods, called in order, millions of times and with the same arguments.
//
// V8 compiles a function that has only one closure with that closure's values as constants, and so
// with the addresses and lengths of the arrays that they hold. In a long run each step therefore gets
// a function of its own, which saves about a third of its time. No result depends on it.

/** Compiling takes longer than it saves until the steps have gone over this many items. */
const LONG_RUN = 1e6;
let copies = 0;

export class Steps<A = undefined, B = undefined> {
  private callsLeft: number;
  private own: (() => void)[] | undefined = undefined;

  /** `size` is about the number of items that one call goes over. */
  constructor(
    private readonly object: object,
    private readonly methods: readonly string[],
    size: number,
  ) {
    this.callsLeft = Math.ceil(LONG_RUN / (size + 10));
  }

  /** Runs the steps and says true, or says false if the caller is to call them itself. */
  run(a?: A, b?: B): boolean {
    const { own } = this;
    if (own === undefined) {
      if (--this.callsLeft === 0) this.compile(a, b);
      return false;
    }
    for (let i = 0; i < own.length; i++) own[i]();
    return true;
  }

  private compile(a?: A, b?: B): void {
    try {
      this.own = this.methods.map((method) => {
        const source = `const [o, a, b] = arguments; return () => o.${method}(a, b); // ${copies++}`;
        return new Function(source)(this.object, a, b);
      });
    } catch {
      // Node may be set to make no code from text. The plain calls then go on.
    }
  }
}
