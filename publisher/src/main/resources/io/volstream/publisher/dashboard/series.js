// Constant-maturity volatility at the money through time, a line for each tenor.

import { Chart, dots, lineSeries, percentTick, roomyRange } from "./chart.js";
import { inTimeOrder, ruleMoments, sparse, TIME_AXIS, timeRange } from "./history.js";
import { groupBy } from "./lists.js";
import { $, count, element, moment, percent, seconds, setText } from "./text.js";

const TENORS = [["30d", "bid"], ["90d", "ask"], ["180d", "good"], ["1y", "thin"]];

const recentPoints = (updates) => updates.filter((update) => update.atm).map(({ asOf, sequence, atm }) => ({ time: asOf, sequence, atm }));

/** Gathers the route's rows by family. As in the recent updates, a tenor far from any listed expiry is left out. */
function closingPoints({ rows }) {
  return [...groupBy(rows, (row) => `${row.time} ${row.sequence}`).values()].map((own) => ({
    ...own[0], atm: Object.fromEntries(own.map((row) => [row.tenor, row.extrapolated && row.status !== "OK" ? null : row.atm])),
  }));
}

/** Takes what goes to a time, and what to call when the range is chosen. Returns `show`, and whether `closes` are wanted. */
export function seriesPanel(travel, rangeChosen) {
  let shown = [];
  const chart = new Chart($("#series .chart"), {
    x: TIME_AXIS,
    y: { format: percentTick },
    series: TENORS.map(([, colour]) => lineSeries(colour, { points: dots(colour, 4, sparse) })),
    onClick: travel && ((index, event) => travel(shown[index].time, event)),
  });
  const buttons = [...document.querySelectorAll("#series .choice button")];
  const panel = { closes: false };
  $("#series .choice").hidden = !travel;
  buttons.forEach((button) => (button.onclick = () => rangeChosen((panel.closes = button.value === "closes"))));
  $("#series .legend").append(...TENORS.map(([label, colour]) => element("li", { className: `line ${colour}` }, label)));

  /** `closes` is the loader of the closing families' rows. */
  panel.show = (market, closes) => {
    buttons.forEach((button) => button.setAttribute("aria-pressed", (button.value === "closes") === panel.closes));
    setText($("#series small"), `at the money${travel ? "; click to go there, Shift-click to compare" : ""}`);
    if (panel.closes && !closes.value) return chart.showEmpty(closes.trouble ?? "Loading");
    shown = inTimeOrder(panel.closes ? closingPoints(closes.value) : recentPoints(market.updates), (point) => point.time);
    const times = shown.map((point) => seconds(point.time));
    const lines = TENORS.map(([label]) => shown.map((point) => point.atm[label] ?? null));
    if (!lines.flat().some(Number.isFinite)) return chart.showEmpty("No smile has been published near these tenors");
    const present = TENORS.filter((_, line) => lines[line].some(Number.isFinite)).map(([label]) => label);
    [...$("#series .legend").children].forEach((entry) => (entry.hidden = !present.includes(entry.textContent)));
    chart.show({
      subject: market.family.product + panel.closes,
      data: [times, ...lines],
      x: timeRange(times),
      y: roomyRange(lines.flat(), 0.02),
      refit: true,
      description: `At the money at ${present.join(", ")}, through ${count(shown.length, panel.closes ? "close" : "update")}`,
      under: (pen) => ruleMoments(pen, market),
      tip: (i) => [
        `Update ${shown[i].sequence}, ${moment(times[i])}`,
        ...TENORS.map(([label], line) => lines[line][i] !== null && `${label}  ${percent(lines[line][i], 2)}`),
      ],
    });
  };
  return panel;
}
