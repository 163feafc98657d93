// What an expiry says of itself: its smile with errors, its source and its status.

import { groupBy, interpolate } from "./lists.js";
import { clock, date, seconds, shortDate, span } from "./text.js";

/** On a feed that ticks by the second, most expiries miss most updates; marking those would make the page flicker. */
const CARRIED_SECONDS = 60;

/** The bands reach this many standard errors either way. */
export const BAND = 2;

/** Returns the natural cubic spline through some points, as a function between the first and the last. */
function naturalSpline(xs, ys) {
  const last = xs.length - 1;
  const [ratios, bends] = [xs.map(() => 0), xs.map(() => 0)];
  for (let i = 1; i < last; i++) {
    const [before, after] = [xs[i] - xs[i - 1], xs[i + 1] - xs[i]];
    const pivot = 2 * (before + after) - before * ratios[i - 1];
    ratios[i] = after / pivot;
    bends[i] = (6 * ((ys[i + 1] - ys[i]) / after - (ys[i] - ys[i - 1]) / before) - before * bends[i - 1]) / pivot;
  }
  for (let i = last - 1; i > 0; i--) bends[i] -= ratios[i] * bends[i + 1];
  return (x) => {
    const i = Math.max(xs.findIndex((knot) => knot >= x), 1);
    const width = xs[i] - xs[i - 1];
    const [a, b] = [(xs[i] - x) / width, (x - xs[i - 1]) / width];
    return a * ys[i - 1] + b * ys[i] + (((a ** 3 - a) * bends[i - 1] + (b ** 3 - b) * bends[i]) * width * width) / 6;
  };
}

/** Restates Black's volatility as the normal one by Hagan's expansion, which is close enough to draw. */
function normalOf(vol, future, strike, tau) {
  const [log, variance] = [Math.log(future / strike), vol * vol * tau];
  const mean = Math.abs(log) < 1e-8 ? future : (future - strike) / log;
  return (vol * mean) / (1 + ((1 - (log * log) / 120) * variance) / 24 + (variance * variance) / 5760);
}

/** Returns an expiry's smile in Black or Normal volatility: its `ends`, and its `vol` and `error` between them. Null if it has none. */
export function publishedSmile({ smile, future, tau }, kind) {
  if (!smile) return null;
  const black = naturalSpline(smile.strike, smile.vol);
  const vol = (strike) => (kind === "Normal" ? normalOf(black(strike), future, strike, tau) : black(strike));
  const ends = [smile.strike[0], smile.strike.at(-1)];
  return {
    ends, vol,
    covers: (strike) => ends[0] <= strike && strike <= ends[1],
    error: (strike) => (interpolate(smile.strike, smile.error, strike) * vol(strike)) / black(strike),
  };
}

/** Returns for how many seconds an expiry, or its row of the table, has been carried; 0 if that is too short to tell of. */
export function carriedFor({ quotedAt, source }, asOf) {
  const age = seconds(asOf) - seconds(quotedAt ?? asOf);
  return source === "CARRIED" ? Math.max(age, 1) : age >= CARRIED_SECONDS ? age : 0;
}

/** Returns what a reader should know of an expiry or its row before trusting it, each a `kind` and a `text`, the gravest first. */
export function doubtsOf(expiry, asOf) {
  const carried = carriedFor(expiry, asOf);
  return [
    expiry.status === "DEGRADED" && { kind: "degraded", text: "degraded" },
    carried > 0 && expiry.source !== "MARKED" && { kind: "carried", text: `carried ${span(carried)}` },
    expiry.source === "THIN" && { kind: "thin", text: "thin" },
    expiry.source === "MARKED" && { kind: "marked", text: expiry.leftBehind ? "marked, left behind" : "marked" },
  ].filter(Boolean);
}

const DOUBT_TONES = { degraded: "bad", carried: "warn", thin: "thin", marked: "marked" };
export const doubtText = (doubts) => doubts.map((doubt) => doubt.text).join(", ");
export const doubtTone = (doubts) => DOUBT_TONES[doubts[0]?.kind] ?? "";
export const bandEnds = (vol, error) => (vol === null || error === null ? [] : [Math.max(vol - BAND * error, 0), vol + BAND * error]);
export const bandText = (error) => (Number.isFinite(error) ? `±${(100 * BAND * error).toFixed(2)}` : "");

/** Returns a name for each expiry that tells it from the others: its future, with its day or time if the future has several. */
export function expiryLabels(expiries) {
  const day = ({ contract, expiry }) => `${contract} ${date(seconds(expiry)).replace(/ \d+$/, "")}`;
  const spellings = [({ contract }) => contract, day, (one) => `${day(one)} ${clock(seconds(one.expiry)).slice(0, 5)}`];
  const counts = spellings.map((spell) => groupBy(expiries, spell));
  return expiries.map((one) => spellings.find((spell, i) => counts[i].get(spell(one)).length === 1)?.(one)
    ?? `${one.contract} ${shortDate(seconds(one.expiry))}`);
}
