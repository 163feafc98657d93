// Why the chosen expiry's volatility differs between two families: its future, its marks and its quotes.

import { markPlace, markState } from "./marks.js";
import { $, count, element, moment, optionName, percent, plain, points, price, quotedPrice, seconds, setChildren, setRows, setText } from "./text.js";

const MAX_CHANGES = 200;

/** A smaller move, in volatility, shows as 0.00 points. */
const UNSEEN = 0.00005;

const isFitted = (pair) => pair.some((q) => q?.outcome === "USED");
const optionKey = (q) => [q.type, q.style, q.strike].join(" ");
const markKey = (mark) => [mark.time, mark.type, mark.delta ?? "", mark.moneyness ?? "", mark.delta ?? mark.moneyness ?? mark.strike].join(" ");

/** Pairs the items of two lists by a key. Either side of a pair may be missing. */
function paired(before, after, keyOf) {
  const [old, fresh] = [before, after].map((items) => new Map(items.map((item) => [keyOf(item), item])));
  return [...new Set([...fresh.keys(), ...old.keys()])].map((key) => [old.get(key), fresh.get(key)]);
}

/** Returns the quotes that came, went, changed their price or were judged otherwise. Those that were used lead, from the money out. */
function changedQuotes(before, after) {
  const same = (a, b) => a && b && ["bid", "ask", "price", "outcome"].every((name) => a[name] === b[name]);
  const unused = (pair) => Number(!isFitted(pair));
  const away = ([a, b]) => Math.abs((b ?? a).strike - after.future);
  return paired(before.quotes, after.quotes, optionKey)
    .filter(([a, b]) => !same(a, b))
    .sort((one, other) => unused(one) - unused(other) || away(one) - away(other));
}

const changedMarks = (before, after) => paired(before.marks, after.marks, markKey).filter(([a, b]) => a?.state !== b?.state);

function quoteCells([a, b]) {
  const verdict = (q) => (q.outcome === "USED" ? "" : ` (${q.rejected ? q.reason : "not fitted"})`);
  const side = (q) => (q ? `${quotedPrice(q)}${q.marketVol === null ? "" : ` · ${percent(q.marketVol, 2)}`}${verdict(q)}` : "none");
  return [optionName(b ?? a), side(a), side(b), points((b?.marketVol ?? NaN) - (a?.marketVol ?? NaN))];
}

function markCells([a, b]) {
  const mark = b ?? a;
  const side = (one) => (one ? `${percent(one.vol, 2)} (${markState(one)})` : "none");
  return [`Mark, ${markPlace(mark)}${mark.note ? `: ${mark.note}` : ""}`, side(a), side(b), ""];
}

/** Says what moved the smile at a fixed strike. */
function causeOf(after, quotes, marks, elsewhere) {
  const causes = [];
  if (marks.length > 0) causes.push(`${count(marks.length, "mark")} changed`);
  if (marks.length === 0 && after.source === "MARKED") return "its marks hold it, whatever the quotes say";
  if (quotes === null) return causes.join("");
  const used = quotes.filter(isFitted);
  const gone = used.filter(([, now]) => !now).length;
  if (used.length > gone) causes.push(`${count(used.length - gone, "fitted quote")} changed`);
  const lapsed = gone > 0 ? `; ${count(gone, "quote")} lapsed or ${gone === 1 ? "was" : "were"} withdrawn` : "";
  return (causes.join(", and ") || followed(after, elsewhere)) + lapsed;
}

function followed(expiry, elsewhere) {
  const own = expiry.quotes.length > 0 ? "none of its fitted quotes changed" : "it has no quotes";
  return elsewhere > 0 ? `${own}, so it followed its future, the clock and the new quotes of ${elsewhere} other ${elsewhere === 1 ? "expiry" : "expiries"}`
    : `${own}, so it followed its future and the clock`;
}

/** Splits the move at the money in two: along the earlier smile to the new future, and from that smile to the new one there. */
function partsOf(before, after, cause) {
  const slid = before.curve?.covers(after.future) ? before.curve.vol(after.future) : null;
  const futures = `the future went from ${price(before.future)} to ${price(after.future)}`;
  if (slid === null || before.atTheMoney === null || after.atTheMoney === null) {
    return [[points((after.atTheMoney ?? NaN) - (before.atTheMoney ?? NaN)), `in all: ${[futures, cause].filter(Boolean).join(", and ")}`]];
  }
  const rest = after.atTheMoney - slid;
  return [
    [points(slid - before.atTheMoney), price(before.future) === price(after.future) ? `from the future, still at ${price(after.future)}` : `along the earlier smile, as ${futures}`],
    [points(rest), `at the strike ${price(after.future)}${cause && Math.abs(rest) >= UNSEEN ? `: ${cause}` : ""}`],
  ];
}

/** Says if the quotes on show are not all those of a family. */
function quotesCaveat({ family, fits }) {
  if (fits && fits.sequence !== family.sequence) return `The quotes are those of update ${fits.sequence}, not ${family.sequence}.`;
  return fits?.sampled ? `Update ${family.sequence} has only a sample of its quotes.` : "";
}

/** `earlier` is the market that is compared with, or null; `waiting` says why quotes are missing, if they are. */
export function showWhy(market, earlier, after, waiting) {
  $("#why").hidden = !earlier;
  if (!earlier) return;
  const before = earlier.expiries.find((one) => one.key === after.key);
  const stamp = ({ family }) => `update ${family.sequence}, ${moment(seconds(family.asOf))}`;
  setText($("#why h2 small"), `${after.name}, from ${stamp(earlier)} to ${stamp(market)}`);
  let [parts, rows] = [[["", "This expiry is not in the family that is compared with."]], []];
  if (before) {
    const known = market.fits && earlier.fits;
    const [quotes, marks] = [known ? changedQuotes(before, after) : null, changedMarks(before, after)];
    const elsewhere = known ? paired(earlier.expiries, market.expiries, (one) => one.key).filter(([a, b]) => a && b && b !== after && changedQuotes(a, b).some((pair) => pair[1] && isFitted(pair))).length : 0;
    parts = [
      [points((after.atTheMoney ?? NaN) - (before.atTheMoney ?? NaN)), `at the money, from ${percent(before.atTheMoney, 2)} to ${percent(after.atTheMoney, 2)}`],
      ...partsOf(before, after, causeOf(after, quotes, marks, elsewhere)),
    ];
    rows = [
      [`${after.contract}, observed`, plain(before.observedFuture), plain(after.observedFuture), ""],
      ...marks.map(markCells),
      ...(quotes ?? []).map(quoteCells),
    ];
  }
  setChildren($("#why .parts"), parts, () => element("li", {}, element("b"), element("span")), (line, texts) => texts.forEach((text, i) => setText(line.children[i], text)));
  setText($("#why .caveat"), [waiting, quotesCaveat(earlier), quotesCaveat(market), rows.length > MAX_CHANGES && `The first ${MAX_CHANGES} of ${rows.length} changes are listed.`].filter(Boolean).join(" "));
  $("#why .rows").hidden = rows.length === 0;
  setRows($("#why tbody"), rows.slice(0, MAX_CHANGES));
}
