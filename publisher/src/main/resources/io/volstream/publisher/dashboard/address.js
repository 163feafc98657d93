// What is chosen: the product, the expiry, the moment and the one it is compared with. It lives in the page's address.

const FIELDS = ["product", "expiry", "contract", "at", "since"];

/** Returns each field, or null where the address has none. */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(FIELDS.map((name) => [name, given.get(name) || null]));
}

/** Writes the fields. A `step` is one that the browser's Back button undoes. */
export function writeAddress(fields, step) {
  const spell = (text) => encodeURIComponent(text).replaceAll("%3A", ":");
  const hash = `#${FIELDS.filter((name) => fields[name]).map((name) => `${name}=${spell(fields[name])}`).join("&")}`;
  try {
    if (hash !== location.hash) history[step ? "pushState" : "replaceState"](null, "", hash);
  } catch {
    // A browser may refuse many changes in a row, as from a key that is held down. The next one makes up for them.
  }
}

/** Returns the expiry that an address names. A person may type only its day, or only its future. */
export function findExpiry(expiries, { expiry, contract }) {
  if (!expiry && !contract) return undefined;
  return expiries.find((one) => (!contract || one.contract === contract) && one.expiry.startsWith(expiry ?? ""));
}
