// The views of the table by delta: the term structure, the chosen smile, risk reversals and butterflies, and the table.

import { Chart, closeSeries, columnEdge, dots, lineSeries, namedAxis, percentTick, roomyRange, showLegend, tone } from "./chart.js";
import { REQUEST_MS } from "./feeds.js";
import { expiryKey } from "./market.js";
import { bandEnds, bandText, doubtsOf, doubtText, doubtTone, expiryLabels } from "./published.js";
import { $, date, element, moment, percent, plain, points, price, seconds, setChildren, setText, shortDate, signed, UNKNOWN } from "./text.js";

const PILLARS = [["put10", "10Δ put"], ["put25", "25Δ put"], ["atm", "ATM"], ["call25", "25Δ call"], ["call10", "10Δ call"]];

/** More expiries than this lie too close together for a mark on each. */
const MOST_MARKED = 40;

const atClose = (row, name) => (row[`${name}Change`] === null ? null : row[name] - row[`${name}Change`]);

const sinceClose = (row, name) => (row[`${name}Change`] === null ? "" : ` (change ${points(row[`${name}Change`])})`);
const withBand = (row, name) => `${percent(row[name], 2)} ${bandText(row[`${name}Error`])}`.trim();
const hasErrors = (table) => table.expiries.some((row) => row.atmError !== null);

/** Makes a chart by expiry, spaced as the heat map's columns are, and returns what shows some `lines` of the table. */
function termChart(panel, series, format, chooseExpiry) {
  let rows = [];
  const chart = new Chart($(`${panel} .chart`), {
    x: namedAxis((i) => shortDate(seconds(rows[i].expiry)), 64),
    y: { format },
    series,
    onClick: (index) => chooseExpiry(expiryKey(rows[index])),
  });
  return (table, chosen, { lines, errors, range, description, tip }) => {
    rows = table.expiries;
    const xs = rows.map((_, i) => (columnEdge(i) + columnEdge(i + 1)) / 2);
    const data = lines.map((line) => rows.map(line));
    if (!data.flat().some(Number.isFinite)) return chart.showEmpty("These futures have no Black volatility");
    const doubts = rows.map((row) => doubtsOf(row, table.asOf));
    const at = rows.findIndex((row) => expiryKey(row) === chosen.key);
    chart.show({
      subject: table.product,
      data: [xs, ...data],
      x: [0, columnEdge(rows.length)],
      y: roomyRange([...data.flat(), ...range], 0.02),
      refit: true,
      description: description(rows),
      under: (pen) => {
        if (errors) pen.band(xs, data.at(-1), rows.map(errors));
        if (at >= 0) pen.rule(xs[at], chosen.label);
      },
      over: (pen) => doubts.forEach((own, i) => {
        const value = data.at(-1)[i];
        if (errors && own.length && value !== null) pen.mark(rows.length <= MOST_MARKED ? "ring" : "dot", tone(doubtTone(own)), xs[i], value);
      }),
      tip: (i) => [`${rows[i].contract}, ${date(seconds(rows[i].expiry))}`, ...tip(rows[i]), doubtText(doubts[i])],
    });
  };
}

export function termPanels(chooseExpiry) {
  const marked = (colour) => lineSeries(colour, { points: dots(colour, 4, (plot) => plot.data[0].length <= MOST_MARKED) });
  const term = termChart("#term", [closeSeries("muted"), marked("model")], percentTick, chooseExpiry);
  const skew = termChart("#skew", [closeSeries("bid"), closeSeries("ask"), marked("bid"), marked("ask")], (value) => signed(100 * value, 3), chooseExpiry);
  return ({ table, earlier }, chosen) => {
    showLegend("main", { close: Boolean(table.close) });
    document.querySelectorAll("[data-close]").forEach((entry) => setText(entry, earlier ? "Compared" : "Close"));
    ["#term", "#delta"].forEach((panel) => showLegend(panel, { band: hasErrors(table) }));
    term(table, chosen, {
      lines: [(row) => atClose(row, "atm"), (row) => row.atm],
      errors: (row) => row.atmError,
      range: table.expiries.flatMap((row) => bandEnds(row.atm, row.atmError)),
      description: (rows) => `At the money, from ${percent(rows[0].atm)} to ${percent(rows.at(-1).atm)}`,
      tip: (row) => [`Black ${withBand(row, "atm")}${sinceClose(row, "atm")}`, `Normal ${plain(row.atmNormal, 4)}`],
    });
    skew(table, chosen, {
      lines: [(row) => atClose(row, "riskReversal25"), (row) => atClose(row, "butterfly25"), (row) => row.riskReversal25, (row) => row.butterfly25],
      range: [0],
      description: (rows) => `25-delta risk reversals and butterflies of ${rows.length} expiries`,
      tip: (row) => [
        `Risk reversal ${points(row.riskReversal25)}${sinceClose(row, "riskReversal25")}`,
        `Butterfly ${points(row.butterfly25)}${sinceClose(row, "butterfly25")}`,
      ],
    });
  };
}

export function deltaPanel() {
  const chart = new Chart($("#delta .chart"), {
    x: namedAxis((i) => PILLARS[i][1], 30),
    y: { format: percentTick },
    series: [closeSeries("muted"), lineSeries("model", { points: dots("model", 5) })],
  });
  return ({ table }, chosen) => {
    setText($("#delta small"), chosen.name);
    const row = table.expiries.find((other) => expiryKey(other) === chosen.key);
    if (row.atm === null) return chart.showEmpty("This future has no Black volatility");
    const lines = [PILLARS.map(([name]) => atClose(row, name)), PILLARS.map(([name]) => row[name])];
    const [deltas, errors] = [[10, 25, 50, 75, 90], PILLARS.map(([name]) => row[`${name}Error`])];
    const banded = lines[1].flatMap((vol, i) => bandEnds(vol, errors[i]));
    chart.show({
      data: [deltas, ...lines],
      x: [4, 96],
      y: roomyRange([...lines.flat(), ...banded], 0.02),
      under: (pen) => pen.band(deltas, lines[1], errors),
      description: `${chosen.name} by delta: ${lines[1].map((vol) => percent(vol)).join(", ")}`,
      tip: (i) => {
        const [name, label] = PILLARS[i];
        return [`${label}: ${withBand(row, name)}${sinceClose(row, name)}`, `Strike ${plain(row[`${name}Strike`] ?? row.future, 5)}`];
      },
    });
  };
}

export function tablePanel(chooseExpiry, fetchCsv) {
  const level = (name) => (row) => (row[name] === null ? UNKNOWN : (100 * row[name]).toFixed(2));
  const change = (name) => ["Change", (row) => points(row[`${name}Change`]), "change"];
  const doubts = (row, table) => doubtsOf(row, table.asOf);
  let labels = new Map();
  const columns = [
    ["Future", (row) => labels.get(row)],
    ["Expiry", (row) => shortDate(seconds(row.expiry))],
    ["Source", (row, table) => doubtText(doubts(row, table)) || (row.source === "QUOTED" ? "quoted" : ""), "source"],
    ["Quotes", (row) => String(row.quotes ?? UNKNOWN), "error"],
    ["ATM", level("atm")], ["±2 s.e.", (row) => bandText(row.atmError), "error"], change("atm"),
    ["25Δ RR", (row) => points(row.riskReversal25)], change("riskReversal25"),
    ["25Δ fly", (row) => points(row.butterfly25)], change("butterfly25"),
    ...PILLARS.filter(([name]) => name !== "atm").map(([name, label]) => [label, level(name)]),
    ["Normal", (row) => (row.atmNormal === null ? UNKNOWN : price(row.atmNormal))],
    ["Fitted future", (row) => price(row.future)],
    ["Change", (row) => points(row.futureChange, 1, Math.abs(row.future) < 10 ? 3 : 2), "change"],
  ];
  $("#table thead tr").append(...columns.map(([label]) => element("th", { scope: "col" }, label)));
  const scroller = $("#table .rows");
  let shownKey = null;

  return ({ table }, chosen) => {
    const since = table.close ? `changes since ${moment(seconds(table.close))}` : "no close to compare with yet";
    setText($("#table small"), `Black's, in %; ${since}`);
    const present = { change: table.close, error: hasErrors(table), source: hasErrors(table) || table.expiries.some((row) => doubts(row, table).length) };
    labels = new Map(expiryLabels(table.expiries).map((label, i) => [table.expiries[i], label]));
    const shown = columns.map(([, , kind]) => !kind || Boolean(present[kind]));
    [...$("#table thead tr").children].forEach((cell, i) => (cell.hidden = !shown[i]));
    setChildren($("#table tbody"), table.expiries, () => element("tr", {}, ...columns.map(() => element("td"))), (line, row) => {
      columns.forEach(([, spell, kind], i) => {
        const [cell, text] = [line.children[i], spell(row, table)];
        setText(cell, text);
        const tones = { change: { "+": "good", "−": "bad" }[text[0]] ?? "muted", source: doubtTone(doubts(row, table)) || "muted", error: "muted" };
        Object.assign(cell, { hidden: !shown[i], className: tones[kind] ?? "" });
      });
      line.classList.toggle("chosen", expiryKey(row) === chosen.key);
      line.firstChild.className = doubtTone(doubts(row, table));
      line.onclick = () => chooseExpiry(expiryKey(row));
    });
    const line = $("#table tr.chosen");
    if (line && shownKey !== chosen.key) {
      shownKey = chosen.key;
      const height = line.offsetHeight;
      scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, line.offsetTop + 2 * height - scroller.clientHeight), line.offsetTop - 2 * height);
    }
    Object.assign($("#download"), {
      onclick: async () => {
        try {
          const href = URL.createObjectURL(new Blob([await fetchCsv()], { type: "text/csv" }));
          element("a", { href, download: `${table.product} volatilities ${table.asOf.slice(0, 10)}.csv` }).click();
          setTimeout(() => URL.revokeObjectURL(href), REQUEST_MS);
          setText($("#download"), "Download CSV");
        } catch {
          setText($("#download"), "The download failed; try again");
        }
      },
    });
  };
}
