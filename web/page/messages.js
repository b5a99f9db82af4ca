// Problems and notes, as the page shows them.
import { byId, element } from "../../src/report/with_net/page/script/dom.js";
import { count } from "../../src/report/with_net/page/script/wording.js";

/** @typedef {import("../shared/types.js").Failure} Failure */

/** A Failure that the page itself finds. */
export class Refusal extends Error {
  get text() {
    return this.message;
  }
}

/** @type {Set<string>} Of the files that the user has given. */
export const fileNames = new Set();

/** Gives a message a capital, unless it starts with a file's name, and a full stop. @param {string} text */
export function sentence(text) {
  const start = /^\S*[.:]/u.test(text) || [...fileNames].some((name) => text.startsWith(name)) ? text :
    text.charAt(0).toUpperCase() + text.slice(1);
  return /[.!?]$/u.test(start) ? start : `${start}.`;
}

/** @param {string} id @param {unknown} failure A Failure, its text, or null for none. */
export function showProblem(id, failure) {
  const text = /** @type {Failure | null} */ (failure)?.text ?? failure;
  byId(id).textContent = text ? sentence(String(text)) : "";
}

/**
 * A note is empty if it had only advice that the page cannot follow.
 * @param {string} id @param {import("../shared/types.js").Note[]} notes
 */
export function showNotes(id, notes) {
  byId(id).replaceChildren(...notes.filter(({ text }) => text)
    .map(({ level, text }) => element(`li.${level}`, sentence(text))));
}

/** The first few, in quotes. @param {string[]} names */
export function someNames(names) {
  const most = 3;
  const shown = names.slice(0, most).map((name) => `“${name}”`).join(", ");
  return names.length > most ? `${shown} and ${count(names.length - most)} more` : shown;
}

/** @param {number} seconds */
export function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) {
    return `${Math.max(1, seconds < 20 ? Math.round(seconds) : 5 * Math.round(seconds / 5))} s`;
  }
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
