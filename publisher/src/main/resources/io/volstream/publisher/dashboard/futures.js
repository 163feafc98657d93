// Each future's own volatility now, and its correlation with the chosen one.

import { Chart, dots, lineSeries, namedAxis, percentTick, roomyRange, showLegend } from "./chart.js";
import { extent } from "./lists.js";
import { $, count, percent, plain, setText } from "./text.js";

/** Makes a chart by future, and returns what shows one value for each. Futures without options get a colour of their own. */
function futureChart(panel, format) {
  let futures = [];
  const chart = new Chart($(`${panel} .chart`), {
    x: namedAxis((i) => futures[i].contract.slice(0, 12), 76),
    y: { format },
    series: [lineSeries("model", { width: 1.2 }), ...["bid", "ask"].map((colour) => ({ paths: () => null, points: dots(colour, 5) }))],
  });
  return (curve, chosen, view) => {
    if (!curve) return chart.showEmpty("This family has no curve");
    futures = curve.futures;
    const at = futures.findIndex((future) => future.contract === chosen.contract);
    const { values, description, tip } = view(futures, at);
    if (!values.some(Number.isFinite)) return chart.showEmpty("These futures have no such figure");
    const only = (borrowed) => values.map((value, i) => (Boolean(futures[i].neighbour) === borrowed ? value : null));
    chart.show({
      subject: curve.product,
      data: [futures.map((_, i) => i), values, only(false), only(true)],
      x: [-0.6, futures.length - 0.4],
      y: roomyRange(values, 0.02),
      description,
      under: (pen) => at >= 0 && pen.rule(at, chosen.contract),
      tip: (i) => [futures[i].contract, ...tip(i), futures[i].neighbour && `No options; the smile is ${futures[i].neighbour}'s`],
    });
  };
}

export function curvePanels() {
  const [own, correlation] = [futureChart("#own", percentTick), futureChart("#correlation", (value) => plain(value, 4))];
  return ({ curve }, chosen) => {
    showLegend("main", { borrowed: Boolean(curve?.futures.some((future) => future.neighbour)) });
    const source = curve?.days ? `learnt from ${count(curve.days, "day")}` : "starting values";
    setText($("#correlation small"), curve ? `with ${chosen.contract}; ${source}` : "");
    own(curve, chosen, (futures) => ({
      values: futures.map((future) => future.volatility),
      description: `${count(futures.length, "future")}, from ${percent(futures[0]?.volatility)} to ${percent(futures.at(-1)?.volatility)}`,
      tip: (i) => [`Black ${percent(futures[i].volatility, 2)}`, `Normal ${plain(futures[i].normalVolatility, 4)}`],
    }));
    correlation(curve, chosen, (futures, at) => {
      const values = futures[at]?.correlations ?? [];
      return {
        values,
        description: `Correlations with ${chosen.contract}, down to ${plain(extent(values)[0], 3)}`,
        tip: (i) => [`${plain(values[i], 4)} with ${chosen.contract}`],
      };
    });
  };
}
