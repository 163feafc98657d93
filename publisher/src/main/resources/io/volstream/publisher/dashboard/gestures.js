// What a mouse, a pen or fingers do to a chart: a tap, a drag across it, and a pinch.

/** A pointer that moves fewer pixels than this has tapped. */
const SLACK = 8;

/**
 * Reports the gestures on an element, in pixels from its left: `tap(x, y, event)`, `select(from, to)` while a drag lasts and
 * `select()` after it, `zoom(from, to)` at its end, and `pinch(before, after)` with the two fingers' places.
 */
export function followGestures(node, { tap, select, zoom, pinch }) {
  const pointers = new Map();
  let start = null;
  const place = (event) => Math.min(Math.max(event.clientX - node.getBoundingClientRect().left, 0), node.clientWidth);
  const inOrder = (places) => [...places].sort((a, b) => a - b);

  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    node.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, place(event));
    start = pointers.size === 1 ? place(event) : null;
    select();
  });
  node.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = inOrder(pointers.values());
    pointers.set(event.pointerId, place(event));
    const after = inOrder(pointers.values());
    if (pointers.size === 2 && Math.min(before[1] - before[0], after[1] - after[0]) > SLACK) pinch(before, after);
    if (start !== null && Math.abs(place(event) - start) > SLACK) select(...inOrder([start, place(event)]));
  });
  const end = (event) => {
    const from = pointers.delete(event.pointerId) ? start : null;
    start = null;
    select();
    if (from === null || event.type === "pointercancel") return;
    if (Math.abs(place(event) - from) > SLACK) zoom(...inOrder([from, place(event)]));
    else tap(place(event), event.clientY - node.getBoundingClientRect().top, event);
  };
  // A browser follows a tap with a mouse's events, which would take the tip away again if the page has shifted.
  node.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
  node.addEventListener("pointerup", end);
  node.addEventListener("pointercancel", end);
}
