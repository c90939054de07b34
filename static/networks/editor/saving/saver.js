/**
 * Saves every change, one request at a time, so that replies cannot overtake each other. Each reply brings
 * the result for the design that was sent.
 */
/** @import { DraftState, Part, Setup } from "../types.js" */
/** @import { Store } from "../document/store.js" */
/** @import { Results } from "../results/results.js" */
/** @import { Reply } from "./request.js" */
import { sameValue } from "../document/paths.js";
import { LocalCopies, randomId } from "./local-copies.js";
import { request } from "./request.js";

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 10_000;

/** @typedef {"saved" | "saving" | "unreachable" | "signed-out" | "refused" | "conflict"} State */

/** Fires `change`, and `flush` to ask inputs for what is still being typed. */
export class Saver extends EventTarget {
  /** @type {State} */
  state = "saved";
  /** The server's reason for not saving. */
  reason = "";
  /** @type {DraftState | null} Someone else's newer draft, during a conflict. */
  theirs = null;
  /** @type {{ document: Part, revision: number }} The last draft known to be on the server. */
  base;
  /** @type {string[]} Saves without a reply: the server may have any one of them. */
  #unanswered = [];
  /** @type {Promise<void> | null} */
  #running = null;
  /** @type {unknown[]} What the browser's copy was last made from. */
  #kept = [];
  #retry = 0;
  #retryMs = FIRST_RETRY_MS;
  #store;
  #results;
  #url;

  /**
   * @param {Setup} setup
   * @param {Store} store
   * @param {Results} results
   */
  constructor({ draft, urls, owner }, store, results) {
    super();
    this.base = draft;
    this.#store = store;
    this.#results = results;
    this.#url = urls.save;
    this.copies = new LocalCopies(owner);
    store.addEventListener("change", () => {
      if (this.#running || this.theirs) this.#keepCopy();
      this.save();
    });
    for (const event of ["online", "focus"]) addEventListener(event, () => this.save());
  }

  get isSaved() {
    return this.#store.design === this.base.document && !this.#unanswered.length && !this.theirs;
  }

  /** Resolves once all is saved, or saving has failed. */
  save() {
    // Begun after the current task's edits, so that one gesture makes one request.
    this.#running ??= Promise.resolve().then(async () => {
      try {
        await this.#run();
      } finally {
        this.#running = null;
      }
      if (this.state === "saved" && !this.isSaved) await this.save();
    });
    return this.#running;
  }

  takeTyping() {
    this.dispatchEvent(new Event("flush"));
  }

  /** @returns {Promise<boolean>} whether the server now has all that the user has typed */
  async flush() {
    this.takeTyping();
    await this.save();
    return this.isSaved;
  }

  /**
   * Asks about the saved draft. If someone has replaced it meanwhile, that is a conflict as well.
   * @param {string} url
   * @param {Record<string, string | number>} [query]
   */
  async ask(url, query = {}) {
    const { revision } = this.base;
    const pairs = Object.entries({ ...query, revision }).map(([key, value]) => [key, String(value)]);
    const reply = await request(`${url}?${new URLSearchParams(pairs)}`);
    if (reply.status === 409 && this.isSaved && revision === this.base.revision) this.#meet(reply.body.draft);
    return reply;
  }

  /** @param {Part} design settles the conflict; undo leads back to their design, then to mine */
  resolve(design) {
    const theirs = /** @type {DraftState} */ (this.theirs);
    this.#store.edit(() => theirs.document);
    this.#store.edit(() => design);
    this.#rebase(theirs);
    this.#keepCopy();
    this.save();
  }

  /** @returns {Promise<boolean>} whether a closed tab had left edits, which are now back */
  async restore() {
    let restored = false;
    for (const { key, unsaved } of await this.copies.leftBehind()) {
      if (!(await this.flush())) break;
      if (!sameValue(unsaved.design, this.#store.design)) {
        this.base = unsaved.base;
        this.#unanswered = unsaved.unanswered;
        this.#store.edit(() => unsaved.design);
        this.#keepCopy();
        restored = true;
      }
      await this.copies.drop(key);
    }
    return restored;
  }

  async #run() {
    clearTimeout(this.#retry);
    while (!this.isSaved && !this.theirs) {
      if (this.state === "saved") this.#enter("saving");
      const document = this.#store.design;
      const id = randomId();
      this.#unanswered = [...this.#unanswered, id];
      const sent = request(this.#url, { document, base_revision: this.base.revision, save_id: id });
      this.#keepCopy();
      const reply = await sent;
      if (reply.status === 200) {
        this.base = { document, revision: reply.body.revision };
        this.#unanswered = [];
        this.#retryMs = FIRST_RETRY_MS;
        this.state = "saving";
        this.#results.receive(document, reply.body.outcome);
      } else if (reply.body.draft) this.#meet(reply.body.draft);
      else return this.#fail(reply);
    }
    if (this.theirs || this.state === "saved") return;
    this.#keepCopy();
    this.#enter("saved");
  }

  /** @param {DraftState} draft newer than the base */
  #meet(draft) {
    const isOwn = this.#unanswered.includes(draft.save_id?.replaceAll("-", "") ?? "");
    if (isOwn || sameValue(draft.document, this.base.document)) {
      this.#rebase(draft);
      this.save();
      return;
    }
    this.theirs = draft;
    this.#enter("conflict");
  }

  /** @param {DraftState} draft */
  #rebase({ document, revision }) {
    // A copy, so that the design counts as unsaved and is sent again for its result.
    this.base = { document: { ...document }, revision };
    this.theirs = null;
    this.#enter("saving");
  }

  /** @param {Reply} reply */
  #fail({ status, errors }) {
    this.reason = errors[0]?.message ?? "";
    const passing = status === 0 || status === 429 || status >= 500;
    // A save that was turned down is known not to have been stored.
    if (!passing) this.#unanswered = this.#unanswered.slice(0, -1);
    this.#enter(passing ? "unreachable" : status === 401 || status === 403 ? "signed-out" : "refused");
    if (this.state === "refused") return;
    this.#retry = setTimeout(() => this.save(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LONGEST_RETRY_MS);
  }

  #keepCopy() {
    const now = [this.#store.design, this.base, this.#unanswered];
    if (now.every((part, at) => part === this.#kept[at])) return;
    this.#kept = now;
    const { document, revision } = this.base;
    if (this.isSaved) this.copies.drop();
    else
      this.copies.keep({
        design: this.#store.design,
        base: { document, revision },
        unanswered: this.#unanswered,
      });
  }

  /** @param {State} state */
  #enter(state) {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }
}
