// Runs the examples in one process, so that the library, plotly and danfo load only once.
// Each calls `printAt(line)` in place of `console.log`. What they print goes to a file as JSON.
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';

const [report, ...files] = process.argv.slice(2);
const results = [];
for (const file of files) {
  const result = { printed: {} };
  globalThis.printAt =
    (line) =>
    (...values) => {
      result.printed[line] = `${result.printed[line] ?? ''}${format(...values)}\n`;
    };
  await import(pathToFileURL(file)).catch((error) => (result.error = error.stack));
  results.push(result);
}
writeFileSync(report, JSON.stringify(results));
