// The chosen expiry's local volatility by strike and by spot level, and the futures curve.

import { Chart, dots, lineSeries, namedAxis, percentTick, roomyRange, tone } from "./chart.js";
import { evenly, extent, groupBy } from "./lists.js";
import { expiryKey, isQuoted, localByStrike } from "./market.js";
import { strikeRange } from "./smile.js";
import { $, count, percent, plain, price, seconds, setText, signed, span } from "./text.js";

export function slicePanel() {
  const edge = { width: 0, points: { show: false } };
  const chart = new Chart($("#slice .chart"), {
    y: { format: percentTick },
    series: [edge, edge, lineSeries("model")],
    bands: [{ series: [1, 2], fill: () => `${tone("bid")}55` }],
  });

  return (market, expiry) => {
    setText($("#slice small"), `${expiry.name}, by strike${expiry.shownShift ? `, shifted by ${plain(expiry.shift)}` : ""}`);
    const [low, high] = strikeRange(expiry, 0.08);
    const strikes = evenly(Math.max(low, expiry.strikeAt(-3)), high, 161);
    const sigmas = strikes.map(expiry.sigma);
    const band = (side) => strikes.map((strike, i) => (expiry.error ? Math.max(sigmas[i] + 2 * side * expiry.error(strike), 0) : null));
    const [above, below] = [band(1), band(-1)];
    // Where the quotes say nothing the band is very wide, and may run off the chart.
    const [least, most] = extent(sigmas);
    const room = 0.4 * Math.max(most - least, 0.1);
    const inSight = [...above, ...below].filter((value) => value !== null && value > least - room && value < most + room);
    const y = roomyRange([...sigmas, ...inSight], 0.04);
    chart.show({
      subject: market.family.product + expiry.key,
      data: [strikes, above, below, sigmas],
      x: [strikes[0], strikes.at(-1)],
      y: [Math.max(y[0], 0), y[1]],
      description: `Local volatility of ${expiry.name}: ${percent(expiry.sigma(expiry.future))} at the money`
        + (expiry.error ? `, within ${percent(2 * expiry.error(expiry.future))}` : ""),
      under: (pen) => pen.rule(expiry.future, "future"),
      tip: (i) => [
        `Strike ${price(strikes[i])}: ${percent(sigmas[i])}`,
        expiry.error && `Band ${percent(below[i])} to ${percent(above[i])}`,
        !isQuoted(expiry, strikes[i]) && "Beyond the quotes",
      ],
    });
  };
}

export function levelsPanel() {
  const series = ["bid", "model", "ask"].map((colour) => lineSeries(colour, { points: dots(colour, 5) }));
  const chart = new Chart($("#levels .chart"), { y: { format: percentTick }, series });
  const [lowLabel, , highLabel] = $("#levels .legend").children;

  return ({ family, level: current }, expiry) => {
    setText($("#levels small"), `${expiry.label} local vol by spot`);
    const away = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3].findLast((step) => step <= 1.3 * expiry.deviation) ?? 0.01;
    const moneyness = [1 - away, 1, 1 + away];
    setText(lowLabel, percent(moneyness[0], 0));
    setText(highLabel, percent(moneyness[2], 0));
    const shift = expiry.shownShift;
    const levels = family.levels.flatMap((level) => level.expiries
      .filter((other) => expiryKey(other) === expiry.key)
      .map((other) => ({ ...level, future: other.future, sigma: localByStrike(level, other, shift, "sigma") })));
    const spots = levels.map((level) => level.spot);
    const lines = moneyness.map((ratio) => levels.map((level) => level.sigma(ratio * (level.future + shift) - shift)));
    const [least, most] = extent(lines.flat());
    chart.show({
      subject: family.product,
      data: [spots, ...lines],
      x: roomyRange(spots, 0.02 * Math.abs(current.spot) || 1),
      y: roomyRange([...lines.flat(), most + 0.15 * (most - least)], 0.03),
      description: `Local volatility of ${expiry.name} at ${count(levels.length, "spot level")}`,
      under: (pen) => pen.rule(current.spot, levels.length > 1 ? "current" : "the only level so far"),
      tip: (i) => [
        `Spot ${price(spots[i])}, ${spots[i] === current.spot ? "current" : `${span(seconds(current.asOf) - seconds(levels[i].asOf))} earlier`}`,
        ...moneyness.map((ratio, line) => `Moneyness ${percent(ratio, 0)}: ${percent(lines[line][i])}`),
      ],
    });
  };
}

export function futuresPanel() {
  let futures = [];
  const chart = new Chart($("#futures .chart"), {
    x: namedAxis((i) => futures[i].contract.slice(0, 12), 76),
    right: { format: (value) => signed(value, 3), size: 56, stroke: () => tone("ask") },
    series: [lineSeries("model", { width: 1.2 }), { paths: () => null, points: dots("bid", 5) }, { scale: "right", paths: () => null, points: { show: false } }],
  });

  return ({ family, expiries }) => {
    futures = [...groupBy(expiries, (expiry) => expiry.contract).values()].map((group) => group[0]);
    const adjusted = futures.map((future) => future.future);
    const observed = futures.map((future) => future.observedFuture);
    const moves = adjusted.map((value, i) => value - observed[i]);
    const largest = extent(moves.map(Math.abs))[1];
    const size = extent(adjusted.map(Math.abs))[1] || 1;
    const reach = roomyRange([0, Math.max(largest, 0.001 * size)], 0)[1];
    chart.show({
      subject: family.product,
      data: [futures.map((_, i) => i), adjusted, observed, moves],
      x: [-0.6, futures.length - 0.4],
      y: roomyRange([...adjusted, ...observed], 0.01 * size),
      right: [-reach, reach],
      description: `${count(futures.length, "future")}, adjusted by at most ${plain(largest, 2)}`,
      under: (pen) => {
        const colour = tone("ask");
        const zero = pen.y(0, "right");
        pen.fill(colour, pen.box.left, zero, pen.box.left + pen.box.width, zero + pen.unit, 0.3);
        moves.forEach((move, i) => pen.fill(colour, pen.x(i - 0.25), zero, pen.x(i + 0.25), pen.y(move, "right"), 0.45));
      },
      tip: (i) => [futures[i].contract, `Observed ${plain(observed[i])}`, `Adjusted ${plain(adjusted[i])} (${signed(moves[i], 2)})`],
    });
  };
}
