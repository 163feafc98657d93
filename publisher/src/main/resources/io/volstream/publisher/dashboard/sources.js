// What the page has loaded for what is chosen: one family with all that is drawn of it, and the one it is compared with.

import { Loader } from "./loader.js";
import { marketView } from "./market.js";

/** No faster than the eye can follow. */
export const REFRESH_MS = 500;

/** The quotes travel on a topic of their own, and may come after their family. */
const CATCH_UP_MS = 2000;

/** The closes change only in the last of them, and cost the server a read of its log. */
const CLOSES_MS = 60000;

/** A past family's view and, apart from it, its quotes, which take the server longer. */
class PastMoment {
  constructor(feed, changed) {
    Object.assign(this, { feed, view: new Loader(changed), quotes: new Loader(changed) });
  }

  want(product, at, open) {
    const subject = product && at ? JSON.stringify([product, at]) : null;
    const load = (route) => (open ? (signal) => this.feed.ask(route, { product, at }, signal) : null);
    this.view.want(subject, 0, load("view"));
    this.quotes.want(this.view.value && subject, 0, load("quotes"));
  }

  /** Says why there are no quotes, if there are none. */
  get noQuotes() {
    if (!this.view.value || this.quotes.value) return null;
    return this.quotes.failure ? `The quotes of update ${this.view.value.family.sequence} cannot be had: ${this.quotes.trouble}.` : "The quotes are being looked up.";
  }
}

export class Sources {
  /** What is on show, and what it is compared with; null until they are loaded. */
  market = null;
  earlier = null;
  #parts = [];

  constructor(feed, changed) {
    Object.assign(this, {
      feed, live: new Loader(changed, REFRESH_MS), past: new PastMoment(feed, changed), compared: new PastMoment(feed, changed), closes: new Loader(changed),
    });
    this.shown = this.live;
  }

  /** Asks for whatever is missing or out of date, and returns whether there is something new to draw. */
  follow({ product, at, since }, wantsCloses) {
    const { feed, live, past, compared, closes } = this;
    const latest = feed.products.get(product);
    const open = feed.link === "saved" || (feed.link === "open" && !(document.hidden && this.market));
    const ask = (route, query) => (open ? (signal) => feed.ask(route, { product, ...query }, signal) : null);
    const trailing = live.value && live.value.fits?.sequence !== live.value.family.sequence && Math.floor(Date.now() / CATCH_UP_MS);
    live.want(latest && !at ? product : null, JSON.stringify([feed.epoch, latest?.sequence, latest?.received, trailing || 0]), ask("view"));
    past.want(product, at, open);
    compared.want(product, since, open);
    closes.want(wantsCloses ? product : null, Math.floor(Date.now() / CLOSES_MS), ask("series", { every: "close" }));
    this.shown = at ? past.view : live;

    const parts = [product, this.shown.value, this.shown.failure, past.quotes.value, past.noQuotes, compared.view.value, compared.quotes.value, compared.noQuotes, closes.value, closes.trouble];
    if (parts.every((part, i) => part === this.#parts[i])) return false;
    this.#parts = parts;
    this.#arrange(product, at);
    return true;
  }

  #arrange(product, at) {
    const { shown, past, compared } = this;
    this.earlier = compared.view.value && marketView({ ...compared.view.value, fits: compared.quotes.value });
    if (shown.value) {
      const view = at ? { ...shown.value, fits: past.quotes.value } : shown.value;
      this.market = { ...marketView(view, this.earlier), past: Boolean(at), noQuotes: at ? past.noQuotes : "No quotes have been published yet" };
    } else if (shown.failure || this.market?.family.product !== product || !(at || this.feed.products.has(product))) {
      // Another moment of the same product stays, dimmed, until the next has come, so that the page does not jump.
      this.market = null;
    }
  }

  /** Whether what is on show is of another moment than the chosen one. */
  get superseded() {
    return this.market !== null && this.shown.value === null;
  }
}
