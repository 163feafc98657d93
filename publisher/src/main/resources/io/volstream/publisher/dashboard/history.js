// Fit quality and staleness over a product's recent updates.

import { Chart, dots, lineSeries, percentTick, roomyRange, showLegend, tone } from "./chart.js";
import { extent } from "./lists.js";
import { measured } from "./market.js";
import { $, clock, count, DAY, moment, percent, plain, seconds, shortDate, span } from "./text.js";

export const TIME_AXIS = {
  space: 72,
  values: (plot, splits, axisIndex, space, step) =>
    splits.map((time) => (step >= DAY || time % DAY === 0 ? shortDate(time) : clock(time).slice(0, step >= 60 ? 5 : 8))),
  incrs: [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, ...[1, 2, 3, 7, 14, 30, 60, 91, 182, 365, 730, 1825].map((days) => days * DAY)],
};
const SPAN_STEPS = [0.01, 0.02, 0.05, 0.1, 0.25, 0.5, ...TIME_AXIS.incrs];
export const sparse = (plot) => plot.data[0].length <= 40;

export function timeRange(times) {
  const margin = Math.max(0.02 * (times.at(-1) - times[0]), times.length > 1 ? 0.5 : 30);
  return [times[0] - margin, times.at(-1) + margin];
}

/** Returns items by their time. A product that was reset, or a file that was replaced, goes back in it. */
export const inTimeOrder = (items, timeOf) => items.map((item) => [seconds(timeOf(item)), item]).sort(([a], [b]) => a - b).map(([, item]) => item);

/** Shows where a past moment on show lies, and the one that is compared with. */
export function ruleMoments(pen, { family, past, earlier }) {
  if (past) pen.rule(seconds(family.asOf), "shown");
  if (earlier) pen.rule(seconds(earlier.family.asOf), "compared", 1);
}

const fromZero = (values, least) => [0, roomyRange([0, 1.1 * extent(values)[1]], least)[1]];

export function qualityPanel(travel) {
  let updates = [];
  const chart = new Chart($("#quality .chart"), {
    x: TIME_AXIS,
    y: { format: (value) => `${plain(value)} bp`, size: 56, stroke: () => tone("bid") },
    right: { format: percentTick, stroke: () => tone("good") },
    series: [lineSeries("bid", { points: dots("bid", 4, sparse) }), lineSeries("good", { scale: "right", points: dots("good", 4, sparse) })],
    onClick: travel && ((index, event) => travel(updates[index].asOf, event)),
  });

  return (market) => {
    const { family } = market;
    updates = inTimeOrder(market.updates, (update) => update.asOf);
    if (updates.length === 0) return chart.showEmpty("No updates yet");
    const times = updates.map((update) => seconds(update.asOf));
    const errors = updates.map((update) => (measured(update) ? update.rmsBp : null));
    const inside = updates.map((update) => (measured(update) ? update.inside : null));
    const floor = Math.min(Math.floor(10 * extent(inside)[0] - 0.5) / 10, 0.8);
    const y = fromZero(errors.map((error) => 1.2 * error), 2);
    showLegend("#quality", { troubled: updates.some((update) => update.status !== "OK") });
    chart.show({
      subject: family.product,
      data: [times, errors, inside],
      x: timeRange(times),
      y,
      right: [Math.max(floor, 0), 1 + 0.04 * (1 - floor)],
      description: `The fit of ${count(updates.length, "update")}`,
      under: (pen) => ruleMoments(pen, market),
      over: (pen) => updates.forEach((update, i) => update.status !== "OK" && pen.mark("cross", tone("bad"), times[i], errors[i] ?? 0.05 * y[1])),
      tip: (i) => [
        `Update ${updates[i].sequence}, ${moment(times[i])}`,
        errors[i] !== null && `Error ${errors[i].toFixed(1)} bp, ${percent(inside[i])} inside`,
        `${updates[i].status}: ${updates[i].used} used, ${updates[i].rejected} rejected`,
      ],
    });
  };
}

export function stalenessPanel(travel) {
  let updates = [];
  const chart = new Chart($("#staleness .chart"), {
    x: TIME_AXIS,
    y: { format: (value) => (value === 0 ? "0" : span(value)), incrs: SPAN_STEPS, size: 56 },
    series: ["bid", "ask"].map((colour) => lineSeries(colour, { points: dots(colour, 4, sparse) })),
    onClick: travel && ((index, event) => updates[index] && travel(updates[index].asOf, event)),
  });

  /** `silence` is the seconds since the last update, if that makes the product stale. */
  return (market, silence) => {
    const { family } = market;
    updates = inTimeOrder(market.updates, (update) => update.asOf);
    if (updates.length < 2) return chart.showEmpty("Shown from the second update");
    const times = updates.map((update) => seconds(update.asOf));
    const gaps = times.map((time, i) => (i > 0 ? time - times[i - 1] : null));
    // Quotes from another day are a replay, whose delay says nothing of the service.
    const delays = updates.map((update, i) => {
      const delay = seconds(update.received) - times[i];
      return delay < DAY ? Math.max(delay, 0) : null;
    });
    const current = delays.at(-1) !== null;
    if (silence && current) {
      times.push(times.at(-1) + silence);
      gaps.push(silence);
      delays.push(null);
    }
    showLegend("#staleness", { delay: current });
    chart.show({
      subject: family.product,
      data: [times, gaps, delays],
      x: timeRange(times),
      y: fromZero([...gaps, ...delays], 0.1),
      description: `At most ${span(extent(gaps)[1])} between updates`,
      under: (pen) => ruleMoments(pen, market),
      tip: (i) => [
        updates[i] ? `Update ${updates[i].sequence}, ${moment(times[i])}` : "Now",
        gaps[i] !== null && `${span(gaps[i])} after the one before`,
        delays[i] !== null && `Arrived ${span(delays[i])} after its last quote`,
      ],
    });
  };
}
