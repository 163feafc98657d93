// The marks in force: where each is, who made it and when, and whether the surface meets it.

import { $, moment, optionName, percent, plain, seconds, setRows, shortDate } from "./text.js";

const MARK_STATES = { MET: "met", LEFT_BEHIND: "left behind by the market", REFUSED: "refused" };

export const markState = ({ state, reason }) => (MARK_STATES[state] ?? state) + (reason ? `: ${reason}` : "");

export function markPlace(mark) {
  if (mark.delta !== undefined) return `${plain(100 * Math.abs(mark.delta), 3)}Δ ${mark.type.toLowerCase()}`;
  return mark.moneyness === undefined ? optionName(mark) : `${percent(mark.moneyness, 0)} of the future`;
}

export function showMarks({ family }) {
  const marks = family.marks ?? [];
  $("#marks").hidden = marks.length === 0;
  setRows($("#marks tbody"), marks.map((mark) => [
    `${mark.contract} ${shortDate(seconds(mark.expiry))}, ${markPlace(mark)}`,
    percent(mark.vol, 2), percent(mark.marketVol, 2), markState(mark), moment(seconds(mark.time)), mark.note ?? "",
  ]));
}
