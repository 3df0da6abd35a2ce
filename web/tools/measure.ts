// Assertions on measurements, whose messages give the numbers.

import assert from "node:assert/strict";

export function exceeds(larger: number, smaller: number): void {
  assert(larger > smaller, `${larger} is not more than ${smaller}`);
}
