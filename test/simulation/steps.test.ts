import { expect, onTestFinished, test, vi } from 'vitest';
import { Steps } from '../../src/support/steps';

/** With this size a run counts as long after two calls. */
const LARGE = 5e5;

test.each(['may', 'may not'])(
  'steps run in order, in short and long runs, where code %s be made',
  (code) => {
    if (code === 'may not') vi.stubGlobal('Function', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    const object = {
      log: '',
      first(a) {
        this.log += a;
      },
      second(_, b) {
        this.log += b;
      },
    };
    const steps = new Steps(object, [object.first, object.second], LARGE);
    for (let i = 0; i < 4; i++) steps.run('a', 'b');
    vi.unstubAllGlobals();
    expect(object.log).toBe('abababab');
  },
);
