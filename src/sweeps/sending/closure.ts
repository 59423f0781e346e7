// The variables that a function closes over. The language hides them, but V8's inspector does not.
import { type Debugger, Session } from 'node:inspector';

/** Where the inspector and this code pass values to each other. */
const tray: { value?: unknown } = {};
const GROUP = 'age-debt';
let connection: { session: Session; trayId: string } | undefined;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each method has its own reply
function post(session: Session, method: string, parameters?: object): any {
  let [failure, reply]: [Error | null, unknown] = [null, undefined];
  // A session in its own thread answers at once.
  session.post(method, parameters, (...answer) => ([failure, reply] = answer));
  if (failure) throw failure;
  return reply;
}

function connect(): NonNullable<typeof connection> {
  const session = new Session();
  session.connect();
  const name = '__ageDebtTray';
  Reflect.set(globalThis, name, tray);
  const { result } = post(session, 'Runtime.evaluate', { expression: name });
  Reflect.deleteProperty(globalThis, name);
  return { session, trayId: result.objectId };
}

/** Some of a function's internal properties, such as `[[Scopes]]`. */
function internals(code: object, names: readonly string[]): unknown[] {
  const { session, trayId } = (connection ??= connect());
  const onTray = (body: string, ...given: object[]): { objectId: string } =>
    post(session, 'Runtime.callFunctionOn', {
      objectId: trayId,
      functionDeclaration: `function (...given) { ${body} }`,
      arguments: given,
      objectGroup: GROUP,
    }).result;
  try {
    tray.value = code;
    const { objectId } = onTray('return this.value');
    const found = post(session, 'Runtime.getProperties', { objectId, ownProperties: true });
    const handles = names.map((name) => {
      const property = found.internalProperties.find((x: { name: string }) => x.name === name);
      const { objectId, value, unserializableValue } = property?.value ?? {};
      return objectId ? { objectId } : { value, unserializableValue };
    });
    onTray('this.value = given', ...handles);
    return tray.value as unknown[];
  } finally {
    tray.value = undefined;
    post(session, 'Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }
}

/** Copies of the scopes around a function, from the nearest outwards, without the global one. */
export function scopesOf(code: object): Record<string, unknown>[] {
  type Scope = { description: string; object: Record<string, unknown> };
  const scopes = Array.from(internals(code, ['[[Scopes]]'])[0] as ArrayLike<Scope>);
  return scopes.filter(({ description }) => description !== 'Global').map(({ object }) => object);
}

/** The present value of each of these variables, leaving out those that are global or unknown. */
export function variablesOf(code: object, names: Iterable<string>): Map<string, unknown> {
  const scopes = scopesOf(code);
  const variables = new Map<string, unknown>();
  for (const name of names) {
    const scope = scopes.find((x) => Object.hasOwn(x, name));
    if (scope) variables.set(name, read(scope, name));
  }
  return variables;
}

/** The value of a `const` or `let` that has not been reached. Node 20 gives undefined instead. */
export const UNREACHED = Symbol('unreached');

function read(scope: Record<string, unknown>, name: string): unknown {
  try {
    return scope[name];
  } catch {
    return UNREACHED;
  }
}

/** What `bind` was called on, and with. Nothing for any other function. */
export function bindingOf(code: object): { target: object; given: unknown[] } | undefined {
  const names = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'];
  const [target, self, rest] = internals(code, names);
  return target ? { target, given: [self, ...Array.from(rest as unknown[])] } : undefined;
}

interface Script {
  /** The file or cell. */
  url: string;
  /** Its whole text, as it ran. */
  script: string;
  isModule: boolean;
}

export type Origin = Script & { line: number; column: number };

const scripts = new Map<string, Script>();

/** Where a function was written. */
export function originOf(code: object): Origin {
  const [location] = internals(code, ['[[FunctionLocation]]']);
  const { scriptId, lineNumber: line, columnNumber } = location as Debugger.Location;
  if (!scripts.has(scriptId)) scripts.set(scriptId, readScript(scriptId));
  return { ...scripts.get(scriptId)!, line, column: columnNumber! };
}

/** Turns the debugger on for a moment. That is slow, as it lists every script. */
function readScript(scriptId: string): Script {
  const { session } = connection!;
  let [url, isModule] = ['', false];
  session.on('Debugger.scriptParsed', ({ params }) => {
    if (params.scriptId === scriptId) ({ url, isModule = false } = params);
  });
  try {
    post(session, 'Debugger.enable');
    const { scriptSource } = post(session, 'Debugger.getScriptSource', { scriptId });
    return { url, script: scriptSource, isModule };
  } finally {
    post(session, 'Debugger.disable');
    session.removeAllListeners();
  }
}
