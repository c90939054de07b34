/** Edits that the server does not have yet, kept in this browser: a copy for each user, project and tab. */
/** @import { Part } from "../types.js" */

const FORMAT = "kyusui-unsaved/1";
const STORE = "unsaved";

/**
 * @typedef {object} Unsaved
 * @property {Part} design
 * @property {{ document: Part, revision: number }} base the saved draft that it grew from
 * @property {string[]} unanswered the ids of saves that may have arrived
 */

export function randomId() {
  return [...crypto.getRandomValues(new Uint8Array(16))]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
}

/**
 * @template T
 * @param {IDBRequest<T>} pending
 * @returns {Promise<T>}
 */
function resultOf(pending) {
  return new Promise((resolve, reject) => {
    pending.onsuccess = () => resolve(pending.result);
    pending.onerror = () => reject(pending.error);
  });
}

export class LocalCopies {
  /** False where the browser forbids storage, or has no room. */
  working = true;
  #owner;
  #key;
  #database;

  /** @param {string} owner */
  constructor(owner) {
    this.#owner = owner;
    this.#key = `${owner} ${Date.now()} ${randomId()}`;
    // Held until the tab is gone, so that others can tell a copy in use from one left behind.
    navigator.locks?.request(this.#key, () => new Promise(() => {}));
    this.#database = (async () => {
      const opening = indexedDB.open("kyusui");
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      return resultOf(opening);
    })().catch(() => null);
  }

  /** @param {Unsaved} unsaved */
  keep(unsaved) {
    return this.#write((store) => store.put({ format: FORMAT, ...unsaved }, this.#key));
  }

  /** @param {string} [key] this tab's, unless given */
  drop(key = this.#key) {
    return this.#write((store) => store.delete(key));
  }

  /** @returns {Promise<{ key: string, unsaved: Unsaved }[]>} what closed tabs left, oldest first */
  async leftBehind() {
    const database = await this.#database;
    if (!database) return [];
    const inUse = (await navigator.locks?.query())?.held?.map(({ name }) => name) ?? [];
    const store = database.transaction(STORE).objectStore(STORE);
    const range = IDBKeyRange.bound(`${this.#owner} `, `${this.#owner}!`);
    const [keys, copies] = await Promise.all([
      resultOf(store.getAllKeys(range)),
      resultOf(store.getAll(range)),
    ]);
    return copies
      .map((unsaved, at) => ({ key: String(keys[at]), unsaved }))
      .filter(({ key, unsaved }) => key !== this.#key && !inUse.includes(key) && unsaved.format === FORMAT);
  }

  /** @param {(store: IDBObjectStore) => void} change */
  async #write(change) {
    const database = await this.#database;
    this.working = await new Promise((resolve) => {
      const transaction = /** @type {IDBDatabase} */ (database).transaction(STORE, "readwrite");
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
      change(transaction.objectStore(STORE));
      transaction.commit();
    }).catch(() => false);
  }
}
