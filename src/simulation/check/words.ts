// How warnings write their numbers.

/** To four significant figures. */
export function figure(value: number): string {
  return String(+value.toPrecision(4));
}

/** A whole number, with its thousands marked. */
export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}
