// The attributes that networkx writes after an edge: {'weight': 2, 'pdr': np.float64(0.9)}.

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^'"()[\]{},:]+|./g;

/** Each key with its value as text. Undefined if this is not a dictionary. */
export function readDictionary(text: string): [string, string][] | undefined {
  if (!text.endsWith('}')) return undefined;
  const entries = [['']];
  let depth = 0;
  for (const [token] of text.slice(1, -1).matchAll(TOKEN)) {
    const entry = entries[entries.length - 1];
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    if (depth < 0 || token === '"' || token === "'") return undefined;
    if (depth === 0 && token === ',') entries.push(['']);
    else if (depth === 0 && token === ':') entry.push('');
    else entry[entry.length - 1] += token;
  }
  const filled = entries.filter((entry) => entry.join(':').trim() !== '');
  if (depth > 0 || filled.some((entry) => entry.length !== 2)) return undefined;
  return filled.map(([key, value]) => [bare(key), bare(value)]);
}

function bare(literal: string): string {
  return literal
    .trim()
    .replace(/^(?:np|numpy)\.\w+\((.*)\)$/, '$1')
    .replace(/^u?(['"])(.*)\1$/, '$2');
}
