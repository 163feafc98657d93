// The bar that chooses the moment on show, and the one that it is compared with.

import { $, seconds } from "./text.js";

/** Binds a date and a time of day. A date alone means the end of that day. Returns what shows a value in them. */
function momentField(selector, choose) {
  const [day, time] = document.querySelectorAll(`${selector} input`);
  let shown;
  let timeTyped = false;
  day.onchange = time.onchange = (event) => {
    timeTyped ||= event.target === time;
    // The time of an update that was clicked means nothing on another day.
    if (!timeTyped) time.value = "";
    // A year that is still being typed is below the field's minimum.
    if (!day.validity.valid || (!day.value && time.value && !shown)) return;
    shown = day.value ? day.value + (time.value ? `T${time.value}Z` : "") : null;
    choose(shown);
  };
  return (value) => {
    if (value === shown) return;
    [shown, timeTyped] = [value, false];
    const instant = value?.length > 10 && Number.isFinite(seconds(value)) ? new Date(value).toISOString() : null;
    day.value = (instant ?? value ?? "").slice(0, 10);
    time.value = instant?.slice(11, 19) ?? "";
  };
}

const justBefore = (time) => new Date(Date.parse(time) - 1).toISOString();

/** Takes what changes some fields of the address. */
export function momentsBar(choose) {
  const showAt = momentField("#at", (at) => choose({ at }));
  const showSince = momentField("#since", (since) => choose({ since }));
  const bind = (selector, possible, fields) => Object.assign($(selector), { disabled: !possible, onclick: () => choose(fields()) });

  return ({ at, since }, market) => {
    const family = market?.family;
    showAt(at);
    showSince(since);
    bind("#live", true, () => ({ at: null })).setAttribute("aria-pressed", !at);
    bind("#hold", family && !at, () => ({ at: family.asOf }));
    bind("#back", family?.sequence > 1, () => ({ at: justBefore(family.asOf) }));
    bind("#since-close", market?.close, () => ({ since: market.close }));
    bind("#since-last", family?.sequence > 1, () => ({ at: at ?? family.asOf, since: justBefore(family.asOf) }));
    bind("#since-this", family, () => ({ since: family.asOf }));
    bind("#since-none", since, () => ({ since: null }));
  };
}
