/** Keeps something that the server draws from the saved draft up to date, without holding up the verdict. */
/** @import { Context, Part } from "../types.js" */

const SHORTEST_WAIT_MS = 150;
// After an edit it rests some times as long as the last drawing took, so a busy server is asked less.
const REST_FACTOR = 4;

export class Follower {
  /** @type {{ design: Part, query: string } | null} */
  #shown = null;
  #timer = 0;
  #busy = false;
  #restMs = 0;
  #context;
  #source;

  /**
   * @param {Context} context
   * @param {object} source
   * @param {string} source.url
   * @param {() => Record<string, string | number> | null} source.query null while nothing is wanted
   * @param {(body: Part, design: Part) => void} source.show
   */
  constructor(context, source) {
    this.#context = context;
    this.#source = source;
  }

  update() {
    clearTimeout(this.#timer);
    const wanted = this.#wanted();
    if (!wanted || this.#busy) return;
    const edited = this.#shown && wanted.design !== this.#shown.design;
    this.#timer = setTimeout(() => this.#fetch(), edited ? Math.max(SHORTEST_WAIT_MS, this.#restMs) : 0);
  }

  #wanted() {
    const { saver, results, store } = this.#context;
    const values = this.#source.query();
    if (!values || !saver.isSaved || results.calculated?.design !== store.design) return null;
    const wanted = { design: store.design, query: JSON.stringify(values), values };
    return this.#shown?.design === wanted.design && this.#shown.query === wanted.query ? null : wanted;
  }

  async #fetch() {
    const wanted = this.#wanted();
    if (!wanted) return;
    this.#busy = true;
    const started = performance.now();
    const reply = await this.#context.saver.ask(this.#source.url, wanted.values);
    this.#busy = false;
    // Drawing it now would hold up the verdict of a newer edit.
    const overtaken = this.#shown && this.#context.saver.state === "saving";
    if (reply.status === 200 && !overtaken) {
      this.#shown = wanted;
      this.#source.show(reply.body, wanted.design);
      this.#restMs = REST_FACTOR * (performance.now() - started);
    }
    // After a failure it waits for the next edit or selection.
    if (reply.status === 200 || wanted.design !== this.#context.store.design) this.update();
  }
}
