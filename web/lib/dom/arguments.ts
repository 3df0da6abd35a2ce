// Pages pass numbers for strings and strings for numbers, as the plug-ins let them.

/** A number, or its text. */
export type Numeric = number | string;

/** @internal */
export function text(value: Numeric | null | undefined): string {
  return String(value ?? "");
}

/** @internal */
export function numbers(...values: Numeric[]): Float64Array {
  return Float64Array.from(values, Number);
}
