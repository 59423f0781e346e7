// How warnings write their numbers.

/** To four significant figures. */
export function figure(value: number): string {
  return String(+value.toPrecision(4));
}

/** A whole number, with its thousands marked. */
export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** A share, to two significant figures. */
export function percent(share: number): string {
  return `${+(100 * share).toPrecision(2)}%`;
}

/** Follows what is said of the worst of so many pairs. */
export function andOthers(count: number): string {
  if (count < 2) return '';
  return ` (and likewise ${whole(count - 1)} other ${count === 2 ? 'pair' : 'pairs'})`;
}
