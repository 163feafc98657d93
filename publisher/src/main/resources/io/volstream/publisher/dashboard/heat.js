// Local volatility as a heat map: a column for each expiry, with the sigma that holds just before it.

import { Chart, columnEdge, namedAxis, roomyRange, tone } from "./chart.js";
import { evenly, quantile } from "./lists.js";
import { isQuoted } from "./market.js";
import { $, date, element, percent, price, seconds, setText, shortDate } from "./text.js";

const HEAT_COLOURS = [[38, 45, 120], [42, 108, 178], [38, 166, 168], [128, 205, 112], [247, 222, 80], [244, 140, 50], [214, 55, 55]];
const HEAT_ROWS = 200;
/** The scales follow the first expiries, which are the ones that trade. */
const LIQUID_EXPIRIES = 30;
const MONEYNESS_TICKS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 10].map(Math.log);

function heatColour(share) {
  const place = Math.min(Math.max(share, 0), 1) * (HEAT_COLOURS.length - 1);
  const below = Math.min(Math.floor(place), HEAT_COLOURS.length - 2);
  return HEAT_COLOURS[below].map((low, i) => Math.round(low + (place - below) * (HEAT_COLOURS[below + 1][i] - low)));
}

/** Returns the round moneynesses in a range that lie far enough apart to label, the money first. */
function moneynessTicks(plot, axisIndex, low, high) {
  const ticks = [];
  for (const y of [...MONEYNESS_TICKS].sort((a, b) => Math.abs(a) - Math.abs(b))) {
    if (y >= low && y <= high && ticks.every((tick) => Math.abs(tick - y) > (high - low) / 13)) ticks.push(y);
  }
  return ticks.sort((a, b) => a - b);
}

/** Keeps a scale's end until the one that would be chosen now is off by half, so that a colour keeps its meaning. */
const held = (kept, fresh) => (kept && Math.abs(Math.log(fresh / kept)) < Math.log(1.5) ? kept : fresh);

/** Returns the map as an image of one pixel a cell, with its `reach` in y and the ends of its logarithmic colour scale. */
function heatImage(expiries, kept = {}) {
  const deviations = expiries.slice(0, LIQUID_EXPIRIES).map((expiry) => expiry.deviation).sort((a, b) => a - b);
  const reach = held(kept.reach, roomyRange([0, 2.4 * quantile(deviations, 0.5)], 0.02)[1]);
  const cells = evenly(reach, -reach, HEAT_ROWS).flatMap((y) => expiries.map((expiry) => {
    const strike = expiry.strikeAt(y);
    return { sigma: expiry.sigma(strike), quoted: isQuoted(expiry, strike) };
  }));
  const liquid = cells.filter((cell, i) => cell.quoted && i % expiries.length < LIQUID_EXPIRIES);
  const sorted = (liquid.length > 0 ? liquid : cells).map((cell) => cell.sigma).sort((a, b) => a - b);
  const low = held(kept.low, Math.max(Math.floor(quantile(sorted, 0.02) * 50) / 50, 0.01));
  const high = Math.max(held(kept.high, Math.ceil(quantile(sorted, 0.98) * 20) / 20), low + 0.05);
  const colourOf = (sigma) => heatColour(Math.log(sigma / low) / Math.log(high / low));
  const image = element("canvas", { width: expiries.length, height: HEAT_ROWS });
  const pixels = new ImageData(expiries.length, HEAT_ROWS);
  cells.forEach((cell, i) => pixels.data.set([...colourOf(cell.sigma), cell.quoted ? 255 : 56], 4 * i));
  image.getContext("2d").putImageData(pixels, 0, 0);
  return { image, reach, low, high };
}

/** Says since when a column's sigma holds: on a seasonal curve, the sheet's last expiry may be months earlier. */
function periodOf(expiries, index) {
  const before = expiries.slice(0, index).findLast((other) => other.sheet === expiries[index].sheet);
  return before ? `from ${date(seconds(before.expiry))}` : "from now";
}

export function heatPanel(chooseExpiry) {
  let expiries = [];
  const scales = new Map();
  const chart = new Chart($("#heat .chart"), {
    x: namedAxis((i) => shortDate(seconds(expiries[i].expiry)), 68),
    y: { splits: moneynessTicks, format: (y) => percent(Math.exp(y), 0), grid: { show: false } },
    series: [{ paths: () => null, points: { show: false } }],
    onClick: (index) => chooseExpiry(expiries[index].key),
  });
  const [least, lowerBar, middle, upperBar, most] = $("#heat .scale").children;
  const gradient = (colours) => `linear-gradient(to right, ${colours.map((colour) => `rgb(${colour})`)})`;
  lowerBar.style.background = gradient(HEAT_COLOURS.slice(0, 4));
  upperBar.style.background = gradient(HEAT_COLOURS.slice(3));

  return (market, chosen) => {
    expiries = market.expiries;
    const { image, reach, low, high } = heatImage(expiries, scales.get(market.family.product));
    scales.set(market.family.product, { reach, low, high });
    setText($("#heat small"), `by expiry and strike/future${chosen.shownShift ? " (shifted)" : ""}, faint beyond the quotes`);
    setText(least, percent(low, 0));
    setText(middle, percent(Math.sqrt(low * high), 0));
    setText(most, percent(high, 0));
    chart.show({
      subject: market.family.product,
      data: [expiries.map((_, i) => (columnEdge(i) + columnEdge(i + 1)) / 2), expiries.map(() => 0)],
      x: [0, columnEdge(expiries.length)],
      y: [-reach, reach],
      description: `Local volatility by expiry, from ${percent(low, 0)} to ${percent(high, 0)}`,
      over: (pen) => {
        const { ctx, box, unit } = pen;
        const edges = (i) => [i, i + 1].map((edge) => Math.round(pen.x(columnEdge(edge))));
        Object.assign(ctx, { imageSmoothingEnabled: false, strokeStyle: tone("model"), lineWidth: 1.5 * unit });
        expiries.forEach((_, i) => {
          const [left, right] = edges(i);
          ctx.drawImage(image, i, 0, 1, HEAT_ROWS, left, box.top, right - left, box.height);
        });
        pen.fill("#fff", box.left, pen.y(0), box.left + box.width, pen.y(0) + unit, 0.35);
        const [left, right] = edges(expiries.indexOf(chosen));
        ctx.strokeRect(left + unit / 2, box.top + unit, right - left - unit, box.height - 2 * unit);
      },
      tip: (i, y) => [
        expiries[i].name,
        `Strike ${price(expiries[i].strikeAt(y))} (${percent(Math.exp(y), 0)}): ${percent(expiries[i].sigma(expiries[i].strikeAt(y)))}`,
        market.level.sheets.length > 1 && `Sheet ${expiries[i].sheet + 1} of ${market.level.sheets.length}, ${periodOf(expiries, i)}`,
      ],
    });
  };
}
