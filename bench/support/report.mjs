export class Skipped extends Error {}

/** The names of the targets that were not met. */
export const missed = [];

export const rounded = (number) => Number(number.toPrecision(3));

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export function target(name, ratio, { atMost = Infinity, atLeast = 0 }) {
  const holds = ratio <= atMost && ratio >= atLeast;
  if (!holds) missed.push(name);
  const bound = atLeast > 0 ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(`${name}: ${ratio.toFixed(2)}× (${bound}: ${holds ? "holds" : "MISSED"})`);
}
