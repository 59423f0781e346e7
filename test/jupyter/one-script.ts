// Random programs that declare each name once. They are JavaScript that the compiler also accepts,
// so plain Node can run them as they are.
import { randomStream } from '../../src/support/random';

/** Statements that record what they see in `log${id}`, and declare `policy${id}`. */
export function program(id: number, length: number): string[] {
  const random = randomStream(id);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const digit = () => 1 + Math.floor(random() * 9);
  let count = 0;
  const fresh = (letter) => `${letter}${id}_${count++}`;
  const log = `log${id}`;
  const variables = [fresh('v')];
  /** Expressions that only read, and calls that write. */
  const reads = [variables[0]];
  const writes = [];
  const value = () => `(${pick(reads)} + ${digit()} * ${pick(reads)}) % 11`;
  const variable = (declare) => () => {
    const name = fresh('v');
    const statement = declare(name);
    variables.push(name);
    reads.push(name);
    return statement;
  };
  const helper = (declare, call, list = reads) => {
    return () => {
      const name = fresh('h');
      const statement = declare(name, pick(variables));
      list.push(call(name));
      return statement;
    };
  };
  const assignment = () => {
    const [a, b] = [pick(variables), value()];
    return pick([
      `${a} = ${b};`,
      `${a} += ${b};`,
      `${log}.push(${a}++, ++${a});`,
      `${a} &&= ${b};`,
      `[${a}] = [${b}];`,
      `({ ${a} } = { ${a}: ${b} });`,
      `for (${a} of [${digit()}, ${b}]) ${log}.push(${value()});`,
      `for (${a} = 0; ${a} < 3; ${a}++) ${log}.push(${value()});`,
    ]);
  };
  const kinds = [
    variable((name) => `let ${name} = ${value()};`),
    variable((name) => `let { ${name} } = { ${name}: ${value()} }, ${fresh('v')} = ${name};`),
    variable((name) => `for (var ${name} = 0; ${name} < ${digit()}; ${name}++);`),
    variable((name) => `if (${log}) { var ${name} = ${value()}; }`),
    helper((name) => `const ${name} = ${value()};`, String),
    helper(
      (name, a) => `const ${name} = (x) => x * ${a} + ${value()};`,
      (name) => `${name}(${digit()})`,
    ),
    helper(
      (name, a) => `function ${name}(${a}) { arguments[0] = 2; return ${a} + +!this; }`,
      (name) => `${name}(${pick(variables)})`,
    ),
    helper(
      (name, a) => `function ${name}() { return ${a} + String(this).length; }`,
      (name) => `${name}.call(${digit()})`,
    ),
    helper(
      (name, a) => `function ${name}() { return ${a} + +(this === globalThis); }`,
      (name) => `${log}.push(${name}());`,
      writes,
    ),
    helper(
      (name, a) => `class ${name} { kept = ${a}; get sum() { return this.kept + ${value()}; } }`,
      (name) => `new ${name}().sum`,
    ),
    helper(
      (name, a) => `const ${name} = { ${a}, now() { return this.${a} + { ${a} }.${a}; } };`,
      (name) => `${name}.now()`,
    ),
    helper(
      (name) => `function ${name}() { ${assignment()} }`,
      (name) => `${name}();`,
      writes,
    ),
    ...[assignment, assignment, assignment, assignment],
    ...[1, 2].map(() => () => pick(writes) ?? assignment()),
  ];
  const statements = [`const ${log} = [];`, `let ${variables[0]} = ${digit()};`];
  while (statements.length < length) statements.push(pick(kinds)());
  const index = `age * (+source) ** ((${value()} + ${reads.at(-1)}) % 7 / 2)`;
  return [
    ...statements,
    `const policy${id} = indexPolicy(({ age, source }) => ${index});`,
    assignment(),
    `${log}.push(${reads});`,
  ];
}

/** The programs side by side in so many cells, each with its breaks at its own random places. */
export function inCells(programs: string[][], cells: number, seed: number): string[] {
  const random = randomStream(seed);
  const sources = Array.from({ length: cells }, () => '');
  for (const statements of programs) {
    const places = statements.map(() => Math.floor(random() * cells)).sort((a, b) => a - b);
    statements.forEach((statement, i) => (sources[places[i]] += `${statement}\n`));
  }
  return sources.map((source) => `${source};`);
}
