// One product's family and quotes, arranged by expiry for the panels.

const expiryKey = ({ contract, expiry }) => `${expiry} ${contract}`;

/** Returns the value at x of a line through points, flat beyond them. */
function interpolate(xs, values, x) {
  const above = xs.findIndex((knot) => knot >= x);
  if (above <= 0) return values.at(above);
  const weight = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return values[above - 1] + weight * (values[above] - values[above - 1]);
}

/** Returns `sigma` or `sigmaError` just before an expiry, as a function of y; null if the level has none. */
function localCurve(level, expiry, field = "sigma") {
  const { slices, timeInterpolation } = level.sheets[expiry.sheet];
  const index = slices.findIndex((slice) => slice.tau >= expiry.tau - 1e-9);
  const after = slices.at(index);
  const before = timeInterpolation === "LINEAR" && index > 0 ? slices[index - 1] : after;
  if (!after[field] || !before[field]) return null;
  const weight = before === after ? 1 : (expiry.tau - before.tau) / (after.tau - before.tau);
  return (y) => (1 - weight) * interpolate(before.y, before[field], y) + weight * interpolate(after.y, after[field], y);
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Returns the least and the greatest of the numbers among some values. */
function extent(values) {
  const widen = ([low, high], value) => [Math.min(low, value), Math.max(high, value)];
  return values.filter(Number.isFinite).reduce(widen, [Infinity, -Infinity]);
}

const quantile = (sorted, share) => sorted[Math.round(share * (sorted.length - 1))];
const evenly = (low, high, n) => Array.from({ length: n }, (_, i) => low + ((high - low) * i) / (n - 1));

/** Returns a quote with its volatilities of one kind, Black or Normal, in place of those of the shifted future. */
const quoteIn = (kind, q) => ({
  ...q, ...Object.fromEntries(["bid", "ask", "market", "model"].map((side) => [`${side}Vol`, q[`${side}${kind}Vol`]])),
});

/** Returns an expiry's quotes in one kind of volatility, with the model's at their `strikes`, and its published `curve`. */
function smileIn(kind, expiry, published) {
  const quotes = published.map((q) => quoteIn(kind, q));
  const modelled = new Map(quotes.filter((q) => q.modelVol !== null).map((q) => [q.strike, q.modelVol]));
  const strikes = [...modelled.keys()].sort((a, b) => a - b);
  return { quotes, strikes, vols: strikes.map((strike) => modelled.get(strike)), curve: publishedSmile(expiry, kind) };
}

/**
 * Returns a level's `sigma` or `sigmaError` by strike, as a share of the strike plus a shift that need not be the
 * level's own. The function gives null where either sum is not positive.
 */
function localByStrike(level, expiry, shift, field) {
  const curve = localCurve(level, expiry, field);
  return curve && ((strike) => {
    const [own, wanted] = [strike + expiry.shift, strike + shift];
    return own > 0 && wanted > 0 ? (curve(Math.log(own / (expiry.future + expiry.shift))) * own) / wanted : null;
  });
}

/** The page shows no shift, unless a future is not positive and so has no volatility of its own. */
function expiryView(level, expiry, label, published) {
  const { future, shift, tau } = expiry;
  const shownShift = future > 0 ? 0 : shift;
  const smiles = { Black: smileIn("Black", expiry, published), Normal: smileIn("Normal", expiry, published) };
  const atTheMoney = ({ strikes, vols, curve }) => {
    if (curve?.covers(future)) return curve.vol(future);
    return strikes[0] <= future && future <= strikes.at(-1) ? interpolate(strikes, vols, future) : null;
  };
  const used = extent(published.filter((q) => q.outcome === "USED").map((q) => q.strike));
  const sigma = localByStrike(level, expiry, shownShift, "sigma");
  return {
    ...expiry, ...smiles.Black, smiles, shownShift, sigma, label,
    quotesUsed: expiry.quotes,
    atTheMoney: atTheMoney(smiles.Black),
    normalAtTheMoney: atTheMoney(smiles.Normal),
    errorAtTheMoney: smiles.Black.curve?.error(future) ?? null,
    carried: carriedFor(expiry, level.asOf),
    doubts: doubtsOf(expiry, level.asOf),
    key: expiryKey(expiry),
    name: `${expiry.contract}, ${date(seconds(expiry.expiry))}`,
    strikeAt: (y) => (future + shownShift) * Math.exp(y) - shownShift,
    error: localByStrike(level, expiry, shownShift, "sigmaError"),
    deviation: (atTheMoney(smiles.Black) ?? sigma(future)) * Math.sqrt(tau),
    quoted: used[0] <= used[1] ? used : expiry.quotedStrikes?.length ? expiry.quotedStrikes : null,
  };
}

/** Arranges what the routes answer; `fits` is null until a product's quotes are published. */
function marketView({ family, fits, history }) {
  const level = family.levels[family.current];
  // A failed fit keeps an older level, which its quotes do not belong to.
  const quotes = groupBy(family.status === "FAILED" ? [] : fits?.quotes ?? [], expiryKey);
  const labels = expiryLabels(level.expiries);
  const expiries = level.expiries.map((expiry, i) => expiryView(level, expiry, labels[i], quotes.get(expiryKey(expiry)) ?? []));
  return { family, level, fits, expiries, updates: history.updates };
}

/** Replaces what was read off the quotes by the table's exact figures; an earlier family's table only fills gaps. */
function takeAtTheMoney({ family, expiries }, table) {
  const rows = new Map(table.expiries.map((row) => [expiryKey(row), row]));
  for (const expiry of expiries) {
    const row = rows.get(expiry.key);
    if (row && (table.sequence === family.sequence || expiry.normalAtTheMoney === null)) {
      Object.assign(expiry, { atTheMoney: row.atm, normalAtTheMoney: row.atmNormal });
    }
  }
}

/** Whether an update has figures of fit: they are 0 where nothing was fitted. */
const measured = (fit) => fit.rmsBp > 0 || fit.inside > 0;
