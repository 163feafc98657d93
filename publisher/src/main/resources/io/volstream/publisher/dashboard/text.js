// Elements and the spelling of numbers and times. Text from the market only ever goes into text nodes.

export const $ = (selector) => document.querySelector(selector);
export const UNKNOWN = "–";
export const DAY = 86400;

/** Makes an element; children that are strings become text. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Writes text only if it differs, which leaves a reader's selection and a screen reader alone. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Gives a parent one child for each item. Children are reused, so focus and a click under way outlast an update. */
export function setChildren(parent, items, make, update) {
  while (parent.children.length > items.length) parent.lastChild.remove();
  items.forEach((item, i) => update(parent.children[i] ?? parent.appendChild(make()), item));
}

/** Gives a table's body a row for each list of texts. */
export function setRows(body, rows) {
  setChildren(body, rows, () => element("tr"), (row, cells) => setChildren(row, cells, () => element("td"), setText));
}

export const seconds = (time) => Date.parse(time) / 1000;
export const percent = (value, digits = 1) => (Number.isFinite(value) ? `${(100 * value).toFixed(digits)}%` : UNKNOWN);
export const plain = (value, digits = 6) => (Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : UNKNOWN);
export const signed = (value, digits) => (value > 0 ? "+" : "") + plain(value, digits);
export const count = (n, noun) => `${n.toLocaleString("en-US")} ${noun}${n === 1 ? "" : "s"}`;

/** Spells a future with as many decimals as markets of its size quote. */
export function price(value) {
  const size = Math.abs(value);
  return size < 0.1 ? plain(value, 4) : value.toFixed(size < 10 ? 3 : 2);
}

export const optionName = (q) => `${plain(q.strike)} ${q.type.toLowerCase()}`;

export function quotedPrice(q) {
  const sided = q.bid !== null || q.ask !== null;
  return sided && (q.price === null || (q.bid !== null && q.ask !== null)) ? `${plain(q.bid)} / ${plain(q.ask)}` : plain(q.price);
}

/** Spells a difference of volatilities in points, or another number, with its sign. */
export function points(value, scale = 100, digits = 2) {
  if (!Number.isFinite(value)) return UNKNOWN;
  const size = Math.abs(scale * value).toFixed(digits);
  return (Number(size) === 0 ? "" : value > 0 ? "+" : "−") + size;
}

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const clock = (time) => new Date(time * 1000).toISOString().slice(-13, -5);

export function date(time) {
  const day = new Date(time * 1000);
  return `${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]} ${day.getUTCFullYear()}`;
}

export const shortDate = (time) => date(time).replace(/\d\d(\d\d)$/, "$1");
export const moment = (time) => `${date(time)} ${clock(time)} UTC`;

/** Spells a length of time, given in seconds, in its largest sensible unit. */
export function span(length) {
  if (length < 0.9995) return `${Math.round(Math.max(length, 0) * 1000)} ms`;
  const units = [[730 * DAY, 365 * DAY, "y"], [2 * DAY, DAY, "d"], [7200, 3600, "h"], [120, 60, "min"], [0, 1, "s"]];
  const [, size, unit] = units.find(([least]) => length >= least);
  return `${length < 10 * size ? plain(length / size, 2) : Math.round(length / size)} ${unit}`;
}
