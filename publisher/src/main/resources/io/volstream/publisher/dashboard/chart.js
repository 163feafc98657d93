// A uPlot chart with the page's look, a tooltip, marks of its own, and a zoom that outlasts updates.

import { followGestures } from "./gestures.js";
import { extent } from "./lists.js";
import { BAND } from "./published.js";
import { element, plain } from "./text.js";

export const tone = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const AXIS_FONT = `11px ${getComputedStyle(document.body).fontFamily}`;

/** Returns a range around some values, at least `least` wide, with ends round enough to hold still as they tick. */
export function roomyRange(values, least) {
  const [low, high] = extent(values);
  if (low > high) return [0, least];
  const half = 0.54 * Math.max(high - low, least);
  const step = 10 ** Math.floor(Math.log10(half)) / 4;
  return [Math.floor(((low + high) / 2 - half) / step) * step, Math.ceil(((low + high) / 2 + half) / step) * step];
}

export const lineSeries = (colour, more) => ({ stroke: () => tone(colour), width: 1.6, pxAlign: 0, points: { show: false }, ...more });
export const closeSeries = (colour) => lineSeries(colour, { width: 1.1, dash: [4, 4] });
export const dots = (colour, size, show = true) => ({ show, size, stroke: () => tone(colour), fill: () => tone(colour) });
export const percentTick = (value) => `${plain(100 * value, 5)}%`;

function axis({ format = plain, ...more }) {
  return {
    font: AXIS_FONT,
    stroke: () => tone("muted"),
    grid: { stroke: () => tone("grid"), width: 1, show: !more.side },
    ticks: { show: false },
    values: (plot, splits) => splits.map((split) => (split === null ? "" : format(split))),
    ...more,
  };
}

/** Draws in the chart's units, within its frame. */
class Pen {
  constructor(plot) {
    Object.assign(this, { plot, ctx: plot.ctx, box: plot.bbox, unit: devicePixelRatio });
  }

  x(value) {
    return this.plot.valToPos(value, "x", true);
  }

  y(value, scale = "y") {
    return this.plot.valToPos(value, scale, true);
  }

  /** Fills a rectangle between two corners in pixels. */
  fill(colour, x0, y0, x1, y1, opacity = 1) {
    Object.assign(this.ctx, { fillStyle: colour, globalAlpha: opacity });
    const [left, top] = [Math.round(x0), Math.round(y0)];
    this.ctx.fillRect(left, top, Math.round(x1) - left, Math.round(y1) - top);
    this.ctx.globalAlpha = 1;
  }

  /** Fills the band of some standard errors around a line, where it has them. */
  band(xs, values, errors) {
    const known = xs.map((_, i) => i).filter((i) => Number.isFinite(values[i]) && Number.isFinite(errors[i]));
    const edge = (side) => known.map((i) => [this.x(xs[i]), this.y(values[i] + side * BAND * errors[i])]);
    this.ctx.fillStyle = `${tone("bid")}40`;
    this.ctx.beginPath();
    [...edge(1), ...edge(-1).reverse()].forEach(([x, y]) => this.ctx.lineTo(x, y));
    this.ctx.fill();
  }

  /** Draws a dash, a dot, a ring, a diamond, a bound or a cross at a point. */
  mark(shape, colour, x, y) {
    const { ctx, unit } = this;
    const [px, py, r] = [this.x(x), this.y(y), 3 * unit];
    const path = (...points) => points.forEach(([dx, dy], i) => ctx[i ? "lineTo" : "moveTo"](px + dx * r, py + dy * r));
    Object.assign(ctx, { fillStyle: colour, strokeStyle: colour, lineWidth: (shape === "dash" ? 2.2 : 1.5) * unit });
    ctx.beginPath();
    if (shape === "dot") ctx.arc(px, py, 0.8 * r, 0, 2 * Math.PI);
    if (shape === "ring") ctx.arc(px, py, 1.5 * r, 0, 2 * Math.PI);
    if (shape === "bound") path([-0.9, -0.7], [0.9, -0.7], [0, 0.8]);
    if (shape === "diamond") path([-1.8, 0], [0, 1.8], [1.8, 0], [0, -1.8]);
    if (shape === "dash") path([-1.1, 0], [1.1, 0]);
    if (shape === "cross") [-1, 1].forEach((side) => path([-1, side], [1, -side]));
    ctx[["dot", "bound", "diamond"].includes(shape) ? "fill" : "stroke"]();
  }

  /** Draws an upright dashed line, with a label on its roomier side, some lines down. */
  rule(x, label = "", line = 0) {
    const { ctx, box, unit } = this;
    const px = this.x(x);
    if (px < box.left || px > box.left + box.width) return;
    const colour = tone("muted");
    for (let y = box.top; y < box.top + box.height; y += 6 * unit) this.fill(colour, px, y, px + unit, y + 3 * unit, 0.7);
    const side = px < box.left + 0.7 * box.width ? 1 : -1;
    const font = AXIS_FONT.replace("11px", `${11 * unit}px`);
    Object.assign(ctx, { font, fillStyle: colour, textAlign: side > 0 ? "left" : "right", textBaseline: "top" });
    ctx.fillText(label, px + side * 5 * unit, box.top + (2 + 13 * line) * unit);
  }
}

export class Chart {
  #view = { x: [0, 1], y: [0, 1] };
  #zoom = null;
  #tip = element("div", { className: "tip", hidden: true });
  #unzoom = element("button", { className: "unzoom", hidden: true, onclick: () => this.#zoomBoth(null) }, "Show all");

  /** Takes the options of the axes `x`, `y` and `right`, uPlot's `series` and `bands`, and what a click does. */
  constructor(node, { x = {}, y = {}, right, series, bands, time = false, onClick, onZoom }) {
    Object.assign(this, { node, onZoom });
    node.setAttribute("role", "img");
    const axes = [axis({ size: 24, space: 64, gap: 4, ...x }), axis({ size: 50, space: 26, ...y })];
    if (right) axes.push(axis({ scale: "right", side: 1, size: 50, space: 26, ...right }));
    this.plot = new uPlot({
      width: 400, height: 200, padding: [8, right ? 0 : 22, x.show === false ? 6 : 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, bind: { mousedown: () => null, dblclick: () => null } },
      tzDate: (ts) => uPlot.tzDate(new Date(ts * 1000), "Etc/UTC"),
      scales: {
        x: { time, range: () => this.#zoom ?? this.#view.x },
        y: { range: () => this.#heights() },
        right: { range: () => this.#view.right ?? [0, 1] },
      },
      axes, bands, series: [{}, ...series],
      hooks: {
        drawAxes: [() => this.#paint(this.#view.under)],
        draw: [() => this.#paint(this.#view.over)],
        setCursor: [() => this.#showTip()],
      },
    }, [[], ...series.map(() => [])], node);
    this.plot.over.append(this.#tip);
    this.plot.over.addEventListener("dblclick", () => this.#zoomBoth(null));
    node.append(this.#unzoom);
    followGestures(this.plot.over, {
      tap: (left, top, event) => {
        this.plot.setCursor({ left, top });
        if (this.plot.cursor.idx !== null) onClick?.(this.plot.cursor.idx, event);
      },
      select: (from = 0, to = 0) => this.plot.setSelect({ left: from, top: 0, width: to - from, height: this.plot.over.clientHeight }, false),
      zoom: (from, to) => this.#zoomBoth([from, to].map((position) => this.plot.posToVal(position, "x"))),
      pinch: (before, after) => this.#pinch(before, after),
    });
    // A finger does not leave as a mouse does, so its tip stays until the next touch.
    document.addEventListener("touchstart", () => this.plot.setCursor({ left: -10, top: -10 }), { passive: true });
    const resize = () => node.clientWidth > 0 && this.plot.setSize({ width: node.clientWidth, height: node.clientHeight });
    new ResizeObserver(() => requestAnimationFrame(resize)).observe(node);
  }

  /**
   * Shows a view: `data` by series, the ranges `x`, `y` and `right`, a `description`, painters `under` and `over`
   * the lines, and a `tip` for an index and a height. The zoom lasts while the view's `subject` does. With `refit`,
   * `y` follows the lines that the zoom leaves in sight.
   */
  show(view) {
    if (view.subject !== this.#view.subject) this.#zoom = null;
    this.#unzoom.hidden = !this.#zoom;
    this.#view = view;
    this.node.classList.remove("empty");
    this.node.setAttribute("aria-label", view.description);
    this.plot.setData(view.data);
  }

  showEmpty(why) {
    this.node.classList.add("empty");
    this.node.setAttribute("aria-label", why);
  }

  zoomTo(range) {
    this.#zoom = range;
    this.#unzoom.hidden = !range;
    this.plot.setData(this.plot.data);
  }

  #heights() {
    const { y, refit, data } = this.#view;
    if (!refit || !this.#zoom) return y;
    const inSight = data.slice(1).flatMap((line) => line.filter((_, i) => data[0][i] >= this.#zoom[0] && data[0][i] <= this.#zoom[1]));
    return inSight.some(Number.isFinite) ? roomyRange(inSight, 0.02) : y;
  }

  #zoomBoth(range) {
    this.zoomTo(range);
    this.onZoom?.(range);
  }

  /** Keeps under each finger the value that was under it, within the whole range. */
  #pinch(before, after) {
    const [[low, high], [least, most], width] = [this.#zoom ?? this.#view.x, this.#view.x, this.plot.over.clientWidth];
    const perPixel = ((high - low) / width) * ((before[1] - before[0]) / (after[1] - after[0]));
    const left = low + ((high - low) * before[0]) / width - perPixel * after[0];
    const from = Math.min(Math.max(left, least), most - perPixel * width);
    this.#zoomBoth(perPixel * width < most - least ? [from, from + perPixel * width] : null);
  }

  #paint(painter) {
    const { ctx, bbox } = this.plot;
    if (!painter || !Number.isFinite(this.plot.scales.y.min)) return;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    painter(new Pen(this.plot));
    ctx.restore();
  }

  #showTip() {
    const { idx, left, top } = this.plot.cursor;
    this.#tip.hidden = idx === null || !(idx < this.#view.data?.[0].length) || left < 0;
    if (this.#tip.hidden) return;
    this.#tip.textContent = this.#view.tip(idx, this.plot.posToVal(top, "y")).filter(Boolean).join("\n");
    const fits = left + this.#tip.offsetWidth + 12 < this.plot.over.clientWidth;
    this.#tip.style.left = `${fits ? left + 12 : Math.max(left - this.#tip.offsetWidth - 12, -50)}px`;
  }
}

/** Returns the left edge of an expiry's column. Past the first year or so they narrow, which leaves room for the liquid ones. */
export const columnEdge = (index) => Math.asinh(index / 12);

/** Returns the options of an x axis that names those of the data's points that lie `space` pixels apart. */
export function namedAxis(nameOf, space) {
  const splits = (plot, axisIndex, low, high) => {
    const least = (space * (high - low) * devicePixelRatio) / plot.bbox.width;
    return plot.data[0].reduce((kept, x) => (x < low || x > high || x - kept.at(-1) < least ? kept : [...kept, x]), []);
  };
  return { splits, grid: { show: false }, values: (plot, xs) => xs.map((x) => nameOf(plot.data[0].indexOf(x))) };
}

/** Shows those of a panel's legend entries, named by their data attribute, that apply. */
export function showLegend(panel, entries) {
  for (const [name, shown] of Object.entries(entries)) {
    document.querySelectorAll(`${panel} [data-${name}]`).forEach((entry) => (entry.hidden = !shown));
  }
}
