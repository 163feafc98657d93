// The quotes that the calibration rejected, and the records that never reached it.

import { extent, groupBy } from "./lists.js";
import { expiryKey } from "./market.js";
import { $, clock, count, element, moment, optionName, percent, plain, quotedPrice, seconds, setChildren, setRows, setText, shortDate } from "./text.js";

const MAX_REJECTED_ROWS = 300;

function quoteRow(q) {
  const vols = q.outcome === "OUTLIER" && q.marketVol !== null && q.modelVol !== null ? `: ${percent(q.marketVol, 2)}, model ${percent(q.modelVol, 2)}` : "";
  return { kind: q.reason, cells: [`${q.contract} ${shortDate(seconds(q.expiry))}, ${optionName(q)}`, quotedPrice(q), q.reason + vols] };
}

const withMoments = (text) => text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) => moment(seconds(time)));

/** Says in one line what became of some dead letters with one cause. */
function lettersLine(letters, withProduct) {
  const [{ product, reason, alike, quote }] = letters;
  const what = `${withProduct && product ? `${product}: ` : ""}${count(alike, quote ? "quote" : "record")}`;
  if (!quote || !reason.startsWith("late:")) return `${what} refused: ${withMoments(reason)}`;
  const [first, last] = extent(letters.map((letter) => seconds(letter.quote?.time)));
  const when = first === last ? moment(first) : `${moment(first)} to ${moment(last)}`;
  return `${what} of ${when} came too late to be used: the market had moved on to ${withMoments(reason.split(" ").at(-1))}`;
}

function letterCells({ quote: q, reason, received, topic, partition, offset }) {
  if (!q) return [`At ${clock(seconds(received))}`, `${reason} (${topic}, partition ${partition}, offset ${offset})`];
  if (q.type === "FUTURE") return [`${q.contract}, future`, plain(q.price)];
  return [`${q.contract} ${shortDate(seconds(q.expiry))}, ${optionName(q)}`, quotedPrice(q)];
}

/** Shows a line for each cause, which opens to its records. */
function showLetters(letters, product) {
  const make = () => element("details", {}, element("summary"), element("table", {}, element("tbody")), element("small"));
  const groups = [...groupBy(letters, (letter) => `${letter.product} ${letter.cause}`)].sort(([a], [b]) => a.localeCompare(b));
  setChildren($("#letters"), groups, make, (details, [, alike]) => {
    setText(details.firstChild, lettersLine(alike, alike[0].product !== product));
    setRows(details.querySelector("tbody"), alike.map(letterCells));
    setText(details.lastChild, alike[0].alike > alike.length ? `The last ${alike.length} are listed.` : "");
  });
}

export function rejectedPanel() {
  let only = null;

  /** Lists the chosen expiry's quotes first. Without a market it lists only the dead letters. */
  return function show(market, expiry, letters) {
    const quotes = market?.fits?.quotes.filter((q) => q.rejected) ?? [];
    const elsewhere = (q) => Number(expiryKey(q) !== expiry.key);
    const rows = quotes.sort((a, b) => elsewhere(a) - elsewhere(b)).map(quoteRow);
    const kinds = groupBy(rows, (row) => row.kind);
    const listed = kinds.get(only) ?? rows;
    showLetters(letters, market?.family.product);
    $("#rejected").hidden = !market && letters.length === 0;
    $("#rejected-quotes").hidden = rows.length === 0;
    $("#rejected .none").hidden = rows.length + letters.length > 0;
    setText($("#rejected .none"), market?.fits ? "Nothing was rejected" : market?.noQuotes ?? "");
    setText($("#rejected h2 small"), [
      market?.fits?.sampled && "among a sample of the quotes",
      listed.length > MAX_REJECTED_ROWS && `first ${MAX_REJECTED_ROWS} listed`,
    ].filter(Boolean).join(", "));
    setChildren($("#rejected .reasons"), [...kinds], () => element("button"), (button, [kind, group]) => {
      setText(button, `${kind}: ${group.length}`);
      button.setAttribute("aria-pressed", kind === only);
      button.onclick = () => {
        only = kind === only ? null : kind;
        show(market, expiry, letters);
      };
    });
    setRows($("#rejected-quotes tbody"), listed.slice(0, MAX_REJECTED_ROWS).map((row) => row.cells));
  };
}
