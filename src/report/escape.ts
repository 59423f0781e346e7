// Users' text stays text, wherever it is written.

const entity = (character: string): string => `&#${character.charCodeAt(0)};`;

/** For HTML, and for plotly, which reads tags and `$…$` in its labels. */
export function escapeMarkup(value: unknown): string {
  const named: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
  return printable(String(value)).replace(/[&<>$]/g, (x) => named[x] ?? entity(x));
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

const GREEK =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega';

/** What pdfLaTeX has only in formulas. */
const SYMBOLS: Record<string, string> = {
  ...Object.fromEntries(GREEK.split(' ').map((name, i) => [String.fromCharCode(0x3b1 + i), name])),
  ...{ Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Ξ: 'Xi', Π: 'Pi', Σ: 'Sigma', Φ: 'Phi' },
  ...{ Ψ: 'Psi', Ω: 'Omega', '→': 'to', '≤': 'le', '≥': 'ge', '≠': 'ne', '≈': 'approx' },
  ...{ '±': 'pm', '∞': 'infty', '√': 'surd', '\\': 'backslash', '|': 'vert', '~': 'sim' },
};

/** For LaTeX. Braces keep `[` and `*` from being read as part of the line break before them. */
export function escapeLatex(text: string): string {
  const spelt: Record<string, string> = { '^': '\\^{}', '"': '\\texttt{"}', '−': '$-$' };
  return printable(text).replace(/-(?=-)|[^\p{Script=Latin}\d -]/gu, (x) => {
    if (SYMBOLS[x]) return `$\\${SYMBOLS[x]}$`;
    if ('#$%&_{}'.includes(x)) return `\\${x}`;
    return '<>'.includes(x) ? `$${x}$` : '[*`-'.includes(x) ? `{${x}}` : (spelt[x] ?? x);
  });
}
