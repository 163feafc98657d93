// Holds what is chosen, and keeps the page in step with it and with the feed.

import { findExpiry, readAddress, writeAddress } from "./address.js";
import { futuresPanel, levelsPanel, slicePanel } from "./curves.js";
import { deltaPanel, tablePanel, termPanels } from "./deltas.js";
import { freshness, LiveFeed, SavedFeed } from "./feeds.js";
import { curvePanels } from "./futures.js";
import { fitAlerts, showExpiries, showFigures, showNotice, showProducts, showState, STATUS_TONES } from "./heading.js";
import { heatPanel } from "./heat.js";
import { qualityPanel, stalenessPanel } from "./history.js";
import { showMarks } from "./marks.js";
import { momentsBar } from "./moments.js";
import { rejectedPanel } from "./rejected.js";
import { seriesPanel } from "./series.js";
import { smilePanel } from "./smile.js";
import { REFRESH_MS, Sources } from "./sources.js";
import { $, moment, seconds, setText } from "./text.js";
import { showWhy } from "./why.js";

const saved = JSON.parse($("#saved").textContent);
const feed = saved ? new SavedFeed(saved) : new LiveFeed();
const sources = new Sources(feed, tick);
/** A saved page has one moment only. */
const travel = saved ? null : (time, event) => choose(event.shiftKey ? { since: time } : { at: time });
const series = seriesPanel(travel, () => tick(true));
const marketPanels = [
  showFigures, smilePanel(showMarket), heatPanel(chooseExpiry), termPanels(chooseExpiry), deltaPanel(), tablePanel(chooseExpiry, downloadTable),
  curvePanels(), slicePanel(), levelsPanel(), futuresPanel(), qualityPanel(travel), showMarks,
];
const showStaleness = stalenessPanel(travel);
const showRejected = rejectedPanel();
const showMoments = momentsBar(choose);

/** The expiry that each product was left at. */
const lastExpiries = new Map();
let chosen = addressed();
let shownLetters = null;

function addressed() {
  return saved ? { ...readAddress(), at: null, since: null } : readAddress();
}

function choose(fields) {
  chosen = { ...chosen, ...fields };
  writeAddress(chosen, true);
  tick(true);
}

function chooseProduct(product) {
  lastExpiries.set(chosen.product, { expiry: chosen.expiry, contract: chosen.contract });
  choose({ product, expiry: null, contract: null, ...lastExpiries.get(product) });
}

function chooseExpiry(key) {
  const found = sources.market?.expiries.find((one) => one.key === key);
  if (!found) return;
  chosen = { ...chosen, expiry: found.expiry, contract: found.contract };
  writeAddress(chosen, false);
  tick(true);
}

/** Returns the expiry that was chosen or else the first with a week to run: the last days' smile is mostly ticks. */
function currentExpiry() {
  const { expiries } = sources.market;
  return findExpiry(expiries, chosen) ?? expiries.find((expiry) => expiry.tau > 7 / 365) ?? expiries[0];
}

function downloadTable() {
  return feed.csv({ product: chosen.product, at: chosen.at, since: sources.earlier && chosen.since });
}

function showMarket() {
  const { market, earlier, past, compared, closes } = sources;
  $("main").classList.toggle("filled", market !== null);
  if (market) {
    const expiry = currentExpiry();
    marketPanels.forEach((show) => show(market, expiry));
    showExpiries(market.expiries, expiry, chooseExpiry);
    showWhy(market, earlier, expiry, past.noQuotes ?? compared.noQuotes);
    series.show(market, closes);
    showStaleness(market, market.past ? 0 : freshness(feed, feed.products.get(chosen.product)).silence);
  }
  showMoments(chosen, market);
  showRejections();
}

/** Lists the product's dead letters, and those of no product that has a family, which would otherwise show nowhere. */
function showRejections() {
  const { market } = sources;
  shownLetters = feed.letters;
  const belongs = (letter) => letter.product === chosen.product || !feed.products.has(letter.product);
  showRejected(market, market && currentExpiry(), chosen.at ? [] : feed.letters.filter(belongs));
}

function emptyNotice() {
  const { product } = chosen;
  if (sources.market || feed.link === "locked" || feed.link === "connecting") return null;
  if (feed.link === "lost") return ["The server cannot be reached", feed.refusal ?? "This page keeps trying, and fills in when it answers."];
  if (sources.shown.failure) return [`${product} cannot be shown`, sources.shown.trouble];
  if (feed.products.has(product) || (product && chosen.at)) return [`Loading ${product}`, ""];
  if (product && feed.products.size > 0) return [`There is no product “${product}” here`, `Choose another above${saved ? "" : ", or wait: it appears with its first calibration"}.`];
  if (saved) return ["Nothing was calibrated", "The input gave no family."];
  if (feed.problem) return ["The server is not receiving updates", feed.problem];
  return ["No families yet", "A product appears here with its first calibration. Send quotes with “volstream ingest FILE”."];
}

/** Returns what the corner says. A past moment is neither live nor stale. */
function currentState() {
  const { market, superseded } = sources;
  if (!chosen.at || feed.link !== "open") return freshness(feed, feed.products.get(chosen.product));
  return { tone: "bid", word: "Past", text: market && !superseded ? `Past · ${moment(seconds(market.family.asOf))}` : "Past" };
}

function marketAlerts() {
  const { market, shown, compared } = sources;
  const named = [chosen.contract, chosen.expiry?.slice(0, 10)].filter(Boolean).join(" ");
  return [
    shown.failure && feed.link === "open" && { tone: "bad", text: `The latest update cannot be shown: ${shown.trouble}` },
    compared.view.failure && { tone: "bad", text: `There is nothing to compare with: ${compared.view.trouble}` },
    named && !findExpiry(market.expiries, chosen) && { tone: "muted", text: `This family has no expiry ${named}, so ${currentExpiry().name} is shown.` },
    market.warning && { tone: "warn", text: market.warning },
    ...fitAlerts(market),
  ].filter(Boolean);
}

function showStatus() {
  const { market } = sources;
  const state = currentState();
  showProducts([...feed.products.keys()].sort().map((name) => {
    const { status } = feed.products.get(name);
    const fresh = freshness(feed, feed.products.get(name));
    const troubled = fresh.tone === "warn" || fresh.tone === "bad";
    if (status === "FAILED" || !troubled) return { name, tone: STATUS_TONES[status], remark: status === "OK" ? "" : status.toLowerCase() };
    return { name, tone: fresh.tone, remark: fresh.word.toLowerCase() };
  }), chosen.product, chooseProduct);
  showState(state, [
    ...(state.alert ? [{ tone: state.tone, text: state.alert }] : []),
    ...(market ? marketAlerts() : []),
    ...(saved?.problems ?? []).map((text) => ({ tone: "warn", text })),
  ]);
  showNotice(emptyNotice());
  $("main").classList.toggle("outdated", state.tone === "bad" || sources.superseded);
  $("#moments").hidden = Boolean(saved) || feed.link === "locked" || !chosen.product;
  $("#sign-in").hidden = feed.link !== "locked";
  setText($("#sign-in-hint"), feed.token ? "That token was refused." : "It is kept in this tab until the tab closes.");
  document.title = [state.tone !== "good" && state.tone !== "muted" && state.word, chosen.product, "Volstream"].filter(Boolean).join(" · ");
  if (market && state.silence) showStaleness(market, state.silence);
  if (shownLetters !== feed.letters) showRejections();
}

/** Follows the feed and what is chosen, and draws the market again if it has changed, or if told to. */
function tick(redraw = false) {
  // A product that appears later must not take the screen for coming first in the alphabet.
  chosen.product ??= [...feed.products.keys()].sort()[0] ?? null;
  if (sources.follow(chosen, series.closes) || redraw) {
    if (sources.market && !chosen.expiry && !chosen.contract) {
      // The address then says all that is on screen, though nothing was clicked.
      const { expiry, contract } = currentExpiry();
      writeAddress((chosen = { ...chosen, expiry, contract }), false);
    }
    showMarket();
  }
  showStatus();
}

$("#sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  feed.signIn($("#token").value.trim(), tick);
  tick();
});
document.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || !sources.market || event.altKey || event.metaKey || event.target.matches("input, select")) return;
  event.preventDefault();
  const { expiries } = sources.market;
  chooseExpiry(expiries[expiries.indexOf(currentExpiry()) + step]?.key);
});
window.addEventListener("hashchange", () => {
  chosen = addressed();
  tick(true);
});
matchMedia("(prefers-color-scheme: light)").addEventListener("change", showMarket);
feed.start(tick);
if (!saved) setInterval(() => tick(), REFRESH_MS);
