// Where the page gets its data: from the server that sent it, or from within itself if it was saved.

import { moment, seconds, span } from "./text.js";

const SILENCE_MS = 8000;
const RECONNECT_MS = 1500;
export const REQUEST_MS = 20000;
/** The server reads its log for the past, and may fit a day again. */
const PAST_REQUEST_MS = 120000;

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class SavedFeed {
  link = "saved";
  problem = null;
  letters = [];

  constructor(saved) {
    this.saved = saved;
    this.products = new Map(saved.products.map((product) => [product.summary.product, product.summary]));
  }

  async start(changed) {
    changed();
  }

  /** Answers as the route `view` does, which is all that a saved page asks. */
  async ask(route, { product }) {
    return this.saved.products.find((view) => view.summary.product === product);
  }

  async csv(query) {
    return (await this.ask("view", query)).csv;
  }
}

export class LiveFeed {
  /** One of connecting, open, lost and locked. */
  link = "connecting";
  problem = null;
  letters = [];
  products = new Map();
  /** Counts connections: a server that restarted may give an old sequence to a new family. */
  epoch = 0;
  token = sessionStorage.getItem("volstream-token");
  #clockOffset = 0;

  /** Returns the server's time in seconds, since the browser's clock may be off. */
  now() {
    return Date.now() / 1000 + this.#clockOffset;
  }

  /** Follows the server until it asks for a token, and calls back whenever something is new. */
  async start(changed) {
    for (;;) {
      try {
        await this.#follow(changed);
        this.link = "lost";
      } catch (failure) {
        this.link = failure.status === 401 ? "locked" : "lost";
        this.refusal = failure.status ? failure.message : null;
      }
      changed();
      if (this.link === "locked") return;
      await sleep(RECONNECT_MS);
    }
  }

  signIn(token, changed) {
    this.token = token;
    this.link = "connecting";
    sessionStorage.setItem("volstream-token", token);
    this.start(changed);
  }

  /** Returns a route's JSON, for those of some parameters that are not null. */
  async ask(route, query = {}, signal = new AbortController().signal) {
    const patience = AbortSignal.timeout(query.at || query.every ? PAST_REQUEST_MS : REQUEST_MS);
    return (await this.#request(route, query, AbortSignal.any([signal, patience]))).json();
  }

  async csv(query) {
    return (await this.#request("table", { ...query, format: "csv", sources: "true" }, AbortSignal.timeout(REQUEST_MS))).text();
  }

  // EventSource cannot send a token and does not notice a link that has gone silent, so the events are read by hand.
  async #follow(changed) {
    const connection = new AbortController();
    let watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
    try {
      const reader = (await this.#request("events", {}, connection.signal)).body.pipeThrough(new TextDecoderStream()).getReader();
      const { products } = await this.ask("products");
      this.products = new Map(products.map((product) => [product.product, product]));
      Object.assign(this, { link: "open", refusal: null, epoch: this.epoch + 1 });
      let rest = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
        const events = (rest + chunk.value).split("\n\n");
        rest = events.pop();
        events.forEach((event) => this.#accept(event));
        changed();
      }
    } finally {
      clearTimeout(watchdog);
      connection.abort();
    }
  }

  #accept(event) {
    const [, name, text] = /^event: (\w+)\ndata: (.*)$/s.exec(event);
    const data = JSON.parse(text);
    if (name === "update") this.products.set(data.product, data);
    if (name === "status") {
      this.#clockOffset = seconds(data.time) - Date.now() / 1000;
      this.problem = data.problem;
      // A failure here shows as a lost link soon enough.
      this.ask("dead-letters").then(({ deadLetters }) => (this.letters = deadLetters), () => {});
    }
  }

  async #request(route, query, signal) {
    const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== null));
    const headers = this.token ? { Authorization: `Bearer ${this.token}` } : {};
    const response = await fetch(`api/v1/${route}?${given}`, { headers, signal });
    if (response.ok) return response;
    const body = await response.json().catch(() => ({}));
    throw Object.assign(new Error(body.error ?? `status ${response.status}`), { status: response.status });
  }
}

/** Returns how fresh a product is: a `tone`, a `word`, the corner's `text`, and an `alert` unless all is well. */
export function freshness(feed, product) {
  const state = (tone, word, detail, alert) => ({ tone, word, text: detail ? `${word} · ${detail}` : word, alert });
  if (feed.link === "saved") return state("muted", "Saved", feed.saved.title);
  if (feed.link === "connecting") return state("muted", "Connecting");
  if (feed.link === "locked") return state("warn", "Locked");
  if (feed.link === "lost") {
    const cause = feed.refusal ? `The server refused: ${feed.refusal}.` : "The server does not answer.";
    return state("bad", "Connection lost", "retrying", product && `${cause} This is the last surface received, and it may be out of date.`);
  }
  if (feed.problem) return state("bad", "No feed", "", product && `The server is not receiving updates: ${feed.problem}.`);
  if (!product) return state("muted", "Waiting for quotes");
  const silence = feed.now() - seconds(product.received);
  const age = feed.now() - seconds(product.asOf);
  if (silence > product.staleAfter) {
    const alert = `${product.product} has stopped updating. Its last quote is of ${moment(seconds(product.asOf))}.`;
    return { ...state("warn", "Stale", `no update for ${span(Math.floor(silence))}`, alert), silence };
  }
  if (age - silence > product.staleAfter) return state("warn", "Behind", `quotes are ${span(Math.floor(age))} old`);
  return state("good", "Live", silence < 2 ? "just updated" : `updated ${span(Math.floor(silence))} ago`);
}
