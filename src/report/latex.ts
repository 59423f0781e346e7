// Users' text for pdfLaTeX with no package loaded. It reads only some of Unicode, so the rest is
// spelt with commands, and what has no such spelling gets a warning.
import { printable } from './escape';

/** Reads pairs such as "α alpha β beta". */
function named(text: string): Map<string, string> {
  return new Map([...text.matchAll(/(\S+)\s+(\S+)/g)].map(([, letter, name]) => [letter, name]));
}

/** What it has only in formulas. */
const SYMBOLS = named(String.raw`
  α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota
  κ kappa λ lambda μ mu ν nu ξ xi ο mathit{o} π pi ϖ varpi ρ rho ϱ varrho ς varsigma σ sigma τ tau
  υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega
  Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega
  → to ← gets ↔ leftrightarrow ↑ uparrow ↓ downarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow
  ↦ mapsto ≤ le ⩽ le ≥ ge ⩾ ge ≠ ne ≈ approx ≃ simeq ≡ equiv ∼ sim ∝ propto ≪ ll ≫ gg ± pm ∓ mp
  ⋅ cdot ∙ cdot ∗ ast ⋆ star ★ star ∘ circ ∞ infty √ surd ∑ sum ∏ prod ∫ int ∂ partial ∇ nabla
  ℓ ell ∈ in ∉ notin ⊂ subset ⊆ subseteq ∪ cup ∩ cap ∅ emptyset ∀ forall ∃ exists ∧ wedge ∨ vee
  ⊕ oplus ⊗ otimes ⊥ perp ‖ Vert ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⟨ langle ⟩ rangle ⋯ cdots
  ✓ surd ✗ times ✖ times \ backslash | vert ~ sim`);

const SPELT = new Map([
  ...named(String.raw`^ \^{} " \texttt{"} − $-$ ′ $'$ < $<$ > $>$ [ {[} * {*} ‐ {-} ‑ {-}`),
  ...named('` {`} Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X'),
  ...[...'#$%&_{}'].map((x) => [x, `\\${x}`] as const),
]);

/** Combining marks, as accents in text and in formulas. */
const ACCENTS = new Map<string, [text: string, formula?: string]>([
  ['\u0300', ['`', 'grave']],
  ['\u0301', ["'", 'acute']],
  ['\u0302', ['^', 'hat']],
  ['\u0303', ['~', 'tilde']],
  ['\u0304', ['=', 'bar']],
  ['\u0305', ['=', 'bar']],
  ['\u0306', ['u', 'breve']],
  ['\u0307', ['.', 'dot']],
  ['\u0308', ['"', 'ddot']],
  ['\u030a', ['r']],
  ['\u030b', ['H']],
  ['\u030c', ['v', 'check']],
  ['\u0323', ['d']],
  ['\u0326', ['textcommabelow']],
  ['\u0327', ['c']],
  ['\u0331', ['b']],
]);

/** What it reads as typed: most of the letters of European languages, and common punctuation. */
const READ = /[\n -~¡-žȘ-ț–—‘’“”†‡•…‰€™]/;
/** Of those, the ones that only the font encoding T1 has, and the ones that none has. */
const IN_T1 = /[«»ÐÞðþĄąĐđĘęĮįŊŋŲų‚„‹›]/;
const LACKED = /[ĦħĸĿŀŉŦŧ]/;

const LOWERED = /[₀-₎ₐ-ₜᵢ-ᵪⱼ]+/u;
const RAISED = /[⁰ⁱ⁴-ⁿ¹²³ʰʲʳʷʸˡˢˣᵃᵇᵈᵉᵍᵏᵐᵒᵖᵗᵘᵛᶜᶠᶻᵀᴺ]+/u;
const PIECES = new RegExp(`${LOWERED.source}|${RAISED.source}|\\P{M}\\p{M}*`, 'gu');

/** Braces keep `[` and `*` from being read as part of the line break before them. */
export function escapeLatex(text: string): string {
  const plain = printable(text)
    .normalize('NFC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\p{Z}/gu, ' ');
  return plain.replace(PIECES, (piece, place) =>
    piece === '-' && plain[place + 1] === '-' ? '{-}' : (spell(piece) ?? piece),
  );
}

/** One letter with its accents, or a run of subscripts or superscripts. */
function spell(piece: string): string | undefined {
  if (SYMBOLS.has(piece)) return `$\\${SYMBOLS.get(piece)}$`;
  if (SPELT.has(piece)) return SPELT.get(piece);
  if (piece.length === 1 && IN_T1.test(piece)) return `{\\fontencoding{T1}\\selectfont ${piece}}`;
  if ([...piece].every(isRead)) return piece;
  const simpler = piece.normalize('NFKC');
  if (LOWERED.test(piece)) return `\\textsubscript{${escapeLatex(simpler)}}`;
  if (RAISED.test(piece)) return `\\textsuperscript{${escapeLatex(simpler)}}`;
  // Ligatures, and letters in a mathematical or a full-width style.
  if (simpler === piece) return accented(piece);
  const spelt = escapeLatex(simpler);
  return [...spelt].every(isRead) ? spelt : undefined;
}

function accented(piece: string): string | undefined {
  const [letter, ...marks] = piece.normalize('NFD');
  const symbol = SYMBOLS.get(letter);
  const commands = marks.map((mark) => ACCENTS.get(mark)?.[symbol ? 1 : 0]);
  if (!(symbol || /[a-z]/i.test(letter)) || commands.includes(undefined)) return undefined;
  const spelt = commands.reduce(
    (inner, name) => `\\${name}{${inner}}`,
    symbol ? `\\${symbol}` : letter,
  );
  return symbol ? `$${spelt}$` : spelt;
}

const isRead = (letter: string): boolean =>
  (READ.test(letter) || IN_T1.test(letter)) && !LACKED.test(letter);

/** Such letters stay as they are, since XeLaTeX and LuaLaTeX can set them. */
export function warnOfForeignLetters(latex: string): void {
  const foreign = [...new Set(latex)].filter((letter) => !isRead(letter));
  if (foreign.length === 0) return;
  const some = foreign.slice(0, 10).join(' ') + (foreign.length > 10 ? ' …' : '');
  console.warn(
    `pdflatex rejects ${some} in this table. Rename them, or use XeLaTeX or LuaLaTeX with a font that has them.`,
  );
}
