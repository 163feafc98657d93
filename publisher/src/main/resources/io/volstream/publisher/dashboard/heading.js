// What stands above the charts: the products, the state of the feed, the main figures and the expiries.

import { evenly, extent, groupBy, interpolate } from "./lists.js";
import { measured } from "./market.js";
import { bandText, doubtText, doubtTone } from "./published.js";
import { $, clock, date, DAY, element, moment, percent, plain, price, seconds, setChildren, setText, shortDate, span, UNKNOWN } from "./text.js";

const MAX_TABS = 8;
/** More expiries than this seldom fit the strip. */
const MOST_IN_SIGHT = 8;
export const STATUS_TONES = { OK: "good", DEGRADED: "warn", FAILED: "bad" };

/** Shows products, each a `name`, a `tone` and a `remark`, as tabs or, if they are many, as a list. */
export function showProducts(products, chosen, choose) {
  const many = products.length > MAX_TABS;
  const list = $("#product-list");
  list.hidden = !many;
  setChildren($("#products"), many ? [] : products, () => element("button"), (button, { name, tone, remark }) => {
    setText(button, name);
    Object.assign(button, { className: tone, title: remark ? `${name}: ${remark}` : name, onclick: () => choose(name) });
    button.setAttribute("aria-pressed", name === chosen);
  });
  setChildren(list, many ? products : [], () => element("option"), (option, { name, remark }) => {
    setText(option, remark ? `${name} (${remark})` : name);
    if (option.value !== name || !option.hasAttribute("value")) option.value = name;
  });
  if (many && list.value !== chosen) list.value = chosen ?? "";
  list.onchange = () => choose(list.value);
  $("#simulated").hidden = !chosen?.startsWith("SIM-");
}

/** Shows the feed's state in the corner, and alerts, each a `tone` and a `text`, below it. */
export function showState(state, alerts) {
  setText($("#state"), state.text);
  $("#state").className = state.tone;
  setChildren($("#alerts"), alerts, () => element("p"), (line, alert) => {
    setText(line, alert.text);
    line.className = alert.tone;
  });
}

/** Shows a heading and a line in place of the charts, or nothing if given null. */
export function showNotice(notice) {
  $("#notice").hidden = !notice;
  notice?.forEach((text, i) => setText($("#notice").children[i], text));
}

export function fitAlerts({ family, level }) {
  const message = family.message;
  if (family.status === "FAILED") {
    return [{ tone: "bad", text: `The latest fit failed, so this is the surface of ${moment(seconds(level.asOf))}. Cause: ${message}` }];
  }
  if (family.status === "DEGRADED") return [{ tone: "warn", text: `The fit is degraded: ${message}` }];
  return message ? [{ tone: "muted", text: message }] : [];
}

export function showFigures({ family, level, rejected, expiries }, expiry) {
  const { fit, levels } = family;
  const spots = levels.length > 1 ? `${price(levels[0].spot)} to ${price(levels.at(-1).spot)}` : "";
  const doubts = [...groupBy(expiries.flatMap((one) => one.doubts), (doubt) => doubt.kind)].map(([kind, all]) => `${all.length} ${kind}`);
  const figures = [
    ["Front future", price(level.spot)],
    [`At the money, ${expiry.label}`, percent(expiry.atTheMoney, 2), [bandText(expiry.errorAtTheMoney), `normal ${plain(expiry.normalAtTheMoney, 4)}`].filter(Boolean).join(" · ")],
    ["Fit", family.status, doubts.join(", "), STATUS_TONES[family.status]],
    ["Error, RMS", measured(fit) ? fit.rmsBp.toFixed(1) : UNKNOWN, "bp of vol"],
    ["Inside spread or tick", measured(fit) ? percent(fit.inside) : UNKNOWN],
    ["Quotes used", (fit.quotes.USED ?? 0).toLocaleString("en-US"), `${rejected.toLocaleString("en-US")} rejected`],
    ["Spot levels", String(levels.length), spots],
    [`Update ${family.sequence}, quotes of`, clock(seconds(family.asOf)), `UTC, ${date(seconds(family.asOf))}`],
  ];
  const make = () => element("div", {}, element("dt"), element("dd", {}, element("span"), " ", element("small")));
  setChildren($("#figures"), figures, make, (figure, [label, value, detail = "", tone = ""]) => {
    [label, value, detail].forEach((text, i) => setText(figure.querySelectorAll("dt, span, small")[i], text));
    figure.className = tone;
  });
}

/** Returns the points of a smile within two deviations of the money, in a box of 40 by 16. */
function sketch(expiry) {
  const [strikes, known] = expiry.smile ? [expiry.smile.strike, expiry.smile.vol] : [expiry.strikes, expiry.vols];
  if (strikes.length < 2) return "";
  const vols = evenly(-2, 2, 17).map((z) => interpolate(strikes, known, expiry.strikeAt(z * expiry.deviation)));
  const [low, high] = extent(vols);
  return vols.map((vol, i) => `${2.5 * i},${(14 - (12 * (vol - low)) / Math.max(high - low, 0.03)).toFixed(1)}`).join(" ");
}

function newExpiryButton() {
  const [svg, line] = ["svg", "polyline"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.append(line);
  return element("button", {}, element("b"), element("span"), element("small"), svg, element("em"));
}

/** Shows the whole strip in little: a button for each year, with a cell for each expiry in the colour of its doubt. */
function showYears(expiries, chosen, choose) {
  const years = [...groupBy(expiries, (expiry) => expiry.expiry.slice(0, 4))];
  $("#years").hidden = expiries.length <= MOST_IN_SIGHT;
  setChildren($("#years"), years, () => element("button", {}, element("span"), element("div")), (button, [year, own]) => {
    setText(button.firstChild, year);
    setChildren(button.lastChild, own, () => element("i"), (cell, expiry) => {
      Object.assign(cell, { className: `${doubtTone(expiry.doubts)}${expiry === chosen ? " chosen" : ""}`, title: `${expiry.name} ${doubtText(expiry.doubts)}`.trim() });
    });
    button.style.flexGrow = own.length;
    button.setAttribute("aria-pressed", own.includes(chosen));
    button.onclick = (event) => choose((own[[...button.lastChild.children].indexOf(event.target)] ?? own[0]).key);
  });
}

export function showExpiries(expiries, chosen, choose) {
  showYears(expiries, chosen, choose);
  const strip = $("#expiries");
  setChildren(strip, expiries, newExpiryButton, (button, expiry) => {
    const end = expiry.tau < 1 / 365 ? `in ${span(expiry.tau * 365 * DAY)}` : shortDate(seconds(expiry.expiry));
    [expiry.contract, percent(expiry.atTheMoney), end].forEach((text, i) => setText(button.children[i], text));
    setText(button.lastChild, `${bandText(expiry.errorAtTheMoney)} ${doubtText(expiry.doubts)}`.trim());
    button.className = expiry.doubts.length ? `doubtful ${doubtTone(expiry.doubts)}${expiry.doubts.some((doubt) => doubt.kind === "carried") ? " carried" : ""}` : "";
    button.querySelector("polyline").setAttribute("points", sketch(expiry));
    button.setAttribute("aria-pressed", expiry === chosen);
    button.title = `${expiry.contract} expires in ${span(expiry.tau * 365 * DAY)}, on ${moment(seconds(expiry.expiry))}`
      + (expiry.doubts.length ? `. It is ${doubtText(expiry.doubts)}` : "")
      + (expiry.source === "THIN" ? ". Its shape is mostly borrowed" : "")
      + (expiry.carried ? `. It has had no quote since ${moment(seconds(expiry.quotedAt))}` : "");
    button.tabIndex = expiry === chosen ? 0 : -1;
    button.onclick = () => choose(expiry.key);
  });
  if (strip.dataset.chosen !== chosen.key) {
    strip.dataset.chosen = chosen.key;
    const button = strip.children[expiries.indexOf(chosen)];
    if (strip.contains(document.activeElement)) button.focus({ preventScroll: true });
    const [least, most] = [button.offsetLeft + button.offsetWidth - strip.clientWidth, button.offsetLeft];
    // After a leap, as to a year, what follows the chosen expiry is in sight too.
    strip.scrollLeft = least - strip.scrollLeft > 2 * button.offsetWidth ? most : Math.min(Math.max(strip.scrollLeft, least), most);
  }
}
