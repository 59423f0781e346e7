// Users' text stays text, wherever it is written.

/** For HTML, and for plotly, which reads tags and `$…$` in its labels. */
export function escapeMarkup(value: unknown): string {
  const named: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', $: '&#36;' };
  return printable(String(value)).replace(/[&<>$]/g, (x) => named[x]);
}

/** For a terminal and for XML: control characters become spaces. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** For JSON inside a `<script>`. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

/** For CSV: a leading apostrophe keeps a spreadsheet from running the text as a formula. */
export function escapeFormula(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]/.test(text) && !Number.isFinite(Number(text)) ? `'${text}` : text;
}
