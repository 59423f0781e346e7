// JSON has no NaN or Infinity, so a sweep writes those as `{ "$number": "Infinity" }`.

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, x: unknown) =>
    typeof x === 'number' && !Number.isFinite(x) ? { $number: String(x) } : x,
  );
}

export function fromJson(text: string): unknown {
  if (!text.includes('"$number"')) return JSON.parse(text);
  return JSON.parse(text, (_, x) => (typeof x?.$number === 'string' ? Number(x.$number) : x));
}

export function mapValues<T>(
  object: Record<string, unknown>,
  map: (x: unknown, key: string) => T,
): Record<string, T> {
  return Object.fromEntries(Object.entries(object).map(([key, x]) => [key, map(x, key)]));
}
