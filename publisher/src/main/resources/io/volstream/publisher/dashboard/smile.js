// The chosen expiry's quotes against the model, and below it their distance from the model.

import { Chart, closeSeries, lineSeries, percentTick, roomyRange, showLegend, tone } from "./chart.js";
import { evenly, extent, interpolate, quantile } from "./lists.js";
import { BAND, bandEnds, doubtText, doubtTone } from "./published.js";
import { $, clock, count, moment, percent, plain, price, quotedPrice, seconds, setText, signed } from "./text.js";

const GAP_TICKS = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2];
const GAP_ROOM = 1.6;
const CURVE_POINTS = 121;

/** A tip tells of a quote that lies within this share of the chart's width. */
const TIP_REACH = 0.03;

const twoSided = (q) => q.bidVol !== null && q.askVol !== null;

const STYLE_NAMES = { AMERICAN: "American", EUROPEAN: "European", MARGINED: "Margined" };

function quoteLine(q, spell) {
  const vols = twoSided(q) ? `${spell(q.bidVol)} / ${spell(q.askVol)}` : spell(q.marketVol ?? q.askVol);
  return `${STYLE_NAMES[q.style]} ${q.type.toLowerCase()}  ${quotedPrice(q)}  ${vols}${q.reason ? `  (${q.reason})` : ""}`;
}

/** Marks quotes at their volatility less `base`. A rejected quote beyond the frame stays in sight at its edge. */
function paintQuotes(pen, quotes, base) {
  const [bid, ask, muted, bad] = ["bid", "ask", "muted", "bad"].map(tone);
  const { min, max } = pen.plot.scales.y;
  for (const q of quotes) {
    const vol = (q.marketVol ?? q.askVol ?? q.bidVol) - base(q);
    if (q.rejected) {
      const margin = (4 * pen.unit * (max - min)) / pen.box.height;
      pen.mark("cross", bad, q.strike, Math.min(Math.max(vol, min + margin), max - margin));
    } else if (q.outcome === "UPPER_BOUND") {
      pen.mark("bound", muted, q.strike, (q.askVol ?? q.marketVol) - base(q));
    } else if (twoSided(q)) {
      const x = pen.x(q.strike) - pen.unit / 2;
      pen.fill(muted, x, pen.y(q.askVol - base(q)), x + pen.unit, pen.y(q.bidVol - base(q)), 0.6);
      pen.mark("dash", bid, q.strike, q.bidVol - base(q));
      pen.mark("dash", ask, q.strike, q.askVol - base(q));
    } else {
      pen.mark("dot", bid, q.strike, vol);
    }
  }
}

/** Returns the strikes worth showing: those of the quotes that were used, up to some deviations from the money, and the smile's. */
export function strikeRange(expiry, margin) {
  const away = (deviations) => expiry.strikeAt(deviations * expiry.deviation);
  const [least, most] = extent([...(expiry.quoted ?? [away(-2), away(2)]), ...(expiry.curve?.ends ?? [])]);
  const [low, high] = [Math.min(Math.max(least, away(-4.5)), away(-0.5)), Math.max(Math.min(most, away(4.5)), away(0.5))];
  return [low - margin * (high - low), high + margin * (high - low)];
}

/**
 * Returns the model's line within a range of strikes: the published smile, and beyond that the model at each quote.
 * The quotes may be of an earlier family, so the smile is moved onto the model that they were fitted by.
 */
function modelLine({ curve, strikes, vols }, [low, high]) {
  const drawn = curve ? evenly(Math.max(low, curve.ends[0]), Math.min(high, curve.ends[1]), CURVE_POINTS) : [];
  const xs = [...new Set([...strikes, ...drawn.filter((strike) => curve.covers(strike))])].sort((a, b) => a - b);
  const fitted = (strike) => vols[strikes.indexOf(strike)];
  const shared = strikes.filter((strike) => curve?.covers(strike));
  const gaps = shared.map((strike) => fitted(strike) - curve.vol(strike));
  return {
    xs,
    vols: xs.map((strike) => (curve?.covers(strike) ? curve.vol(strike) + (interpolate(shared, gaps, strike) ?? 0) : fitted(strike))),
    errors: xs.map((strike) => (curve?.covers(strike) ? curve.error(strike) : null)),
  };
}

function sourceLine({ quotesUsed, quotedStrikes: [low, high] = [], doubts }) {
  const range = low === undefined ? "" : low === high ? ` at ${plain(low)}` : ` from ${plain(low)} to ${plain(high)}`;
  return [doubtText(doubts), quotesUsed > 0 && count(quotesUsed, "quote") + range].filter(Boolean).join("; ");
}

export function smilePanel(redraw) {
  let normal = false;
  let wanted = "Black";
  const buttons = [...document.querySelectorAll("#smile .choice button")];
  buttons.forEach((button) => (button.onclick = () => redraw((wanted = button.value))));
  const spell = (vol) => (normal ? plain(vol, 4) : percent(vol, 2));
  const [upper, lower] = document.querySelectorAll("#smile .chart");
  const vols = new Chart(upper, {
    x: { show: false }, y: { format: (vol) => (normal ? plain(vol, 4) : percentTick(vol)) }, series: [closeSeries("muted"), lineSeries("model")], onZoom: (range) => gaps.zoomTo(range),
  });
  const gaps = new Chart(lower, {
    y: { format: (value) => signed((normal ? 1 : 100) * value, 3), splits: (plot, axisIndex, low, high) => [low / GAP_ROOM, 0, high / GAP_ROOM] },
    series: [lineSeries("model", { width: 1 })],
    onZoom: (range) => vols.zoomTo(range),
  });

  return (market, chosen) => {
    const kind = chosen.future > 0 ? wanted : "Normal";
    const expiry = { ...chosen, ...chosen.smiles[kind] };
    normal = kind === "Normal";
    // A normal volatility is about the future times Black's.
    const unit = normal ? 10 ** Math.round(Math.log10(expiry.future + expiry.shift)) : 1;
    buttons.forEach((button) => button.setAttribute("aria-pressed", button.value === kind));
    setText($("#smile .caption"), `Quotes less the model, in ${normal ? "normal volatility" : "vol points"}`);
    // A busy service publishes the quotes less often than the families.
    const quotedAt = seconds(market.fits?.asOf);
    const earlier = seconds(market.family.asOf) - quotedAt > 3 ? `, at ${clock(quotedAt)}` : "";
    const carried = expiry.carried && expiry.source !== "MARKED" ? `, carried since ${moment(seconds(expiry.quotedAt))}` : "";
    setText($("#smile small"), `${expiry.name}: by strike${carried || earlier}`);
    setText($("#source"), sourceLine(chosen));
    $("#source").className = doubtTone(chosen.doubts);
    const x = strikeRange(expiry, 0.03);
    // Only the normal volatility reaches the strikes around zero that a shifted market lists.
    if (normal && expiry.shift && expiry.quoted) x[0] = Math.min(x[0], expiry.quoted[0] - 0.03 * (x[1] - x[0]));
    const drawn = expiry.quotes.filter((q) => (q.rejected || q.outcome === "USED" || q.outcome === "UPPER_BOUND")
      && (q.marketVol ?? q.askVol ?? q.bidVol) !== null && q.strike >= x[0] && q.strike <= x[1]);
    const used = drawn.filter((q) => q.outcome === "USED");
    const line = modelLine(expiry, x);
    const before = market.earlier?.expiries.find((one) => one.key === expiry.key)?.smiles[kind].curve;
    const then = line.xs.map((strike) => (before?.covers(strike) ? before.vol(strike) : null));
    const marks = normal ? [] : expiry.marks.filter((mark) => mark.state !== "REFUSED");
    showLegend("#smile", {
      band: Boolean(expiry.curve), then: Boolean(before), marked: marks.length > 0,
      sided: used.some(twoSided), single: !used.every(twoSided),
      bound: drawn.some((q) => q.outcome === "UPPER_BOUND"), rejected: drawn.some((q) => q.rejected),
    });
    if (line.xs.length === 0) {
      vols.showEmpty(market.family.status === "FAILED" ? "The latest quotes were not fitted" : (market.past && market.noQuotes) || "No quotes of this expiry have been published");
      gaps.showEmpty("");
      return;
    }
    const volsOf = (q) => (twoSided(q) ? [q.bidVol, q.askVol] : [q.marketVol]).filter(Number.isFinite);
    const common = {
      x, subject: market.family.product + expiry.key + kind,
      tip: (pointed) => {
        const away = (strike) => Math.abs(strike - line.xs[pointed]);
        const [quoted] = expiry.strikes.filter((strike) => away(strike) < TIP_REACH * (x[1] - x[0])).sort((a, b) => away(a) - away(b));
        const i = quoted === undefined ? pointed : line.xs.indexOf(quoted);
        return [
          `Strike ${plain(line.xs[i], quoted === undefined ? 4 : 6)}: model ${spell(line.vols[i])}`
            + (line.errors[i] === null ? "" : ` ± ${spell(BAND * line.errors[i])}`),
          then[i] !== null && `Compared with ${spell(then[i])}`,
          ...expiry.quotes.filter((q) => q.strike === quoted).map((q) => quoteLine(q, spell)),
        ];
      },
    };
    const banded = line.vols.flatMap((vol, i) => bandEnds(vol, line.errors[i]));
    vols.show({
      ...common,
      data: [line.xs, then, line.vols],
      y: roomyRange([...used.flatMap(volsOf), ...(used.length ? used.map((q) => q.modelVol) : line.vols), ...banded, ...then], 0.02 * unit),
      description: `The model beside ${count(used.length, "quote")} of ${expiry.name}` + (expiry.curve ? `, with its band from ${plain(expiry.curve.ends[0], 4)} to ${plain(expiry.curve.ends[1], 4)}` : ""),
      under: (pen) => {
        pen.band(line.xs, line.vols, line.errors);
        pen.rule(expiry.future, `future ${price(expiry.future)}`);
      },
      over: (pen) => {
        paintQuotes(pen, drawn, () => 0);
        marks.forEach((mark) => pen.mark("diamond", tone("marked"), mark.strike, mark.vol));
      },
    });
    // The widest few spreads, far in the wings, would flatten the rest.
    const distances = used.flatMap((q) => volsOf(q).map((vol) => Math.abs(vol - q.modelVol) / unit)).sort((a, b) => a - b);
    const reach = unit * GAP_ROOM * (GAP_TICKS.find((tick) => tick >= 0.9 * (quantile(distances, 0.9) ?? 0)) ?? GAP_TICKS.at(-1));
    gaps.show({
      ...common,
      data: [line.xs, line.xs.map(() => 0)],
      y: [-reach, reach],
      description: "The quotes less the model, in volatility points",
      under: (pen) => {
        pen.band(line.xs, line.xs.map(() => 0), line.errors);
        pen.rule(expiry.future);
      },
      over: (pen) => paintQuotes(pen, drawn.filter((q) => q.modelVol !== null), (q) => q.modelVol),
    });
  };
}
