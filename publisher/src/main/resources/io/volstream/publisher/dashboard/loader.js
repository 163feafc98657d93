// Keeps one answer of the server up to date: one request at a time, and a failed one is soon made again.

const RETRY_MS = 1500;

export class Loader {
  /** The last answer about the present subject, or null. */
  value = null;
  /** Why the last request failed, or null. */
  failure = null;
  /** The version that `value` is of. */
  version = null;
  #subject = null;
  #request = null;
  #asked = null;
  #notBefore = 0;

  /** Takes what to call after each answer, and the least milliseconds from one request to the next. */
  constructor(changed, pause = 0) {
    Object.assign(this, { changed, pause });
  }

  /**
   * Asks for a `version` of a `subject`, unless that has been done. Another subject drops all that is known of the last
   * one, at once; another version keeps it until the answer comes. With no subject, or no `load`, nothing is asked.
   */
  want(subject, version, load) {
    if (subject !== this.#subject) {
      this.#request?.abort();
      [this.#subject, this.#request, this.#asked, this.#notBefore] = [subject, null, null, 0];
      Object.assign(this, { value: null, failure: null, version: null });
    }
    if (subject === null || !load || this.#request || version === this.#asked || Date.now() < this.#notBefore) return;
    [this.#request, this.#asked, this.#notBefore] = [new AbortController(), version, Date.now() + this.pause];
    this.#await(this.#request, version, load);
  }

  async #await(request, version, load) {
    const outcome = await load(request.signal).then((value) => ({ value, version, failure: null }), (failure) => ({ failure }));
    if (request !== this.#request) return;
    this.#request = null;
    Object.assign(this, outcome);
    // What was refused as wrong or absent would be refused again.
    if (outcome.failure && ![400, 404, 422].includes(outcome.failure.status)) [this.#asked, this.#notBefore] = [null, Date.now() + RETRY_MS];
    this.changed();
  }

  /** Whether a failed request will be made again. */
  get retrying() {
    return this.failure !== null && (this.#asked === null || this.#request !== null);
  }

  /** Returns the failure in words, or null. */
  get trouble() {
    return this.failure && `${this.failure.message}${this.retrying ? " (trying again)" : ""}`;
  }
}
