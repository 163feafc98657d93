// One product's family and quotes, arranged by expiry for the panels.

import { extent, groupBy, interpolate } from "./lists.js";
import { carriedFor, doubtsOf, expiryLabels, publishedSmile } from "./published.js";
import { date, seconds } from "./text.js";

export const expiryKey = ({ contract, expiry }) => `${expiry} ${contract}`;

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

export const isQuoted = (expiry, strike) => !expiry.quoted || (strike >= expiry.quoted[0] && strike <= expiry.quoted[1]);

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
export function localByStrike(level, expiry, shift, field) {
  const curve = localCurve(level, expiry, field);
  return curve && ((strike) => {
    const [own, wanted] = [strike + expiry.shift, strike + shift];
    return own > 0 && wanted > 0 ? (curve(Math.log(own / (expiry.future + expiry.shift))) * own) / wanted : null;
  });
}

/** The page shows no shift, unless a future is not positive and so has no volatility of its own. */
function expiryView(level, expiry, label, published, row, marks) {
  const { future, shift, tau } = expiry;
  const shownShift = future > 0 ? 0 : shift;
  const smiles = { Black: smileIn("Black", expiry, published), Normal: smileIn("Normal", expiry, published) };
  const used = extent(published.filter((q) => q.outcome === "USED").map((q) => q.strike));
  const sigma = localByStrike(level, expiry, shownShift, "sigma");
  return {
    ...expiry, ...smiles.Black, smiles, shownShift, sigma, label, marks,
    quotesUsed: expiry.quotes,
    atTheMoney: row.atm,
    normalAtTheMoney: row.atmNormal,
    errorAtTheMoney: row.atmError,
    carried: carriedFor(expiry, level.asOf),
    doubts: doubtsOf({ ...expiry, leftBehind: row.leftBehind }, level.asOf),
    key: expiryKey(expiry),
    name: `${expiry.contract}, ${date(seconds(expiry.expiry))}`,
    strikeAt: (y) => (future + shownShift) * Math.exp(y) - shownShift,
    error: localByStrike(level, expiry, shownShift, "sigmaError"),
    deviation: (row.atm ?? sigma(future)) * Math.sqrt(tau),
    quoted: used[0] <= used[1] ? used : expiry.quotedStrikes?.length ? expiry.quotedStrikes : null,
  };
}

/** Returns a table with its changes since another, in place of those since the close. */
function comparedWith(table, earlier) {
  const before = new Map(earlier.expiries.map((row) => [expiryKey(row), row]));
  const change = (row, name) => {
    const [now, then] = [row[name], before.get(expiryKey(row))?.[name]];
    return [`${name}Change`, Number.isFinite(now) && Number.isFinite(then) ? now - then : null];
  };
  const changes = (row) => Object.fromEntries(Object.keys(row).filter((name) => `${name}Change` in row).map((name) => change(row, name)));
  return { ...table, close: earlier.asOf, expiries: table.expiries.map((row) => ({ ...row, ...changes(row) })) };
}

/**
 * Arranges a view, in which the table and the curve are those of the family. `fits` is null until its quotes are known, and
 * `earlier` is the market that it is compared with, if there is one.
 */
export function marketView({ family, fits, history, rejected, table: own, curve, warning }, earlier = null) {
  const level = family.levels[family.current];
  // A failed fit keeps an older level, which its quotes do not belong to.
  const quotes = groupBy(family.status === "FAILED" ? [] : fits?.quotes ?? [], expiryKey);
  const marks = groupBy(family.marks ?? [], expiryKey);
  const marksOf = (expiry) => marks.get(expiryKey(expiry)) ?? [];
  const rows = own.expiries.map((row) => ({ ...row, leftBehind: marksOf(row).some((mark) => mark.state === "LEFT_BEHIND") }));
  const table = earlier ? comparedWith({ ...own, expiries: rows }, earlier.table) : { ...own, expiries: rows };
  const labels = expiryLabels(level.expiries);
  const expiries = level.expiries.map((expiry, i) => expiryView(level, expiry, labels[i], quotes.get(expiryKey(expiry)) ?? [], rows[i], marksOf(expiry)));
  return { family, level, fits, rejected, table, curve, warning, earlier, expiries, close: own.close, updates: history.updates };
}

/** Whether an update has figures of fit: they are 0 where nothing was fitted. */
export const measured = (fit) => fit.rmsBp > 0 || fit.inside > 0;
