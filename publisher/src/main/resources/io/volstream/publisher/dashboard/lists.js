// Small sums on lists.

/** Returns the value at x of a line through points, flat beyond them. */
export function interpolate(xs, values, x) {
  const above = xs.findIndex((knot) => knot >= x);
  if (above <= 0) return values.at(above);
  const weight = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return values[above - 1] + weight * (values[above] - values[above - 1]);
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Returns the least and the greatest of the numbers among some values. */
export function extent(values) {
  const widen = ([low, high], value) => [Math.min(low, value), Math.max(high, value)];
  return values.filter(Number.isFinite).reduce(widen, [Infinity, -Infinity]);
}

export const quantile = (sorted, share) => sorted[Math.round(share * (sorted.length - 1))];
export const evenly = (low, high, n) => Array.from({ length: n }, (_, i) => low + ((high - low) * i) / (n - 1));
