// What the reader has chosen. It lives in the browser's history, so that Back and Reload restore all of it.
// A reload may bring another result under the same address, so a choice holds names and never positions.
import { isTracked } from "./data.js";

/**
 * @typedef {object} Choice
 * @property {number} form Changes with this type, since a page of another release may have left the state.
 * @property {"orders" | "variants" | "cases"} view
 * @property {string} query
 * @property {boolean} onlyUnfit
 * @property {[column: string, value: string][]} values At most one for each kept column.
 * @property {string} [status]
 * @property {string} [cause] As it is written.
 * @property {string} [period]
 * @property {{steps: string[], ongoing: boolean}} [variant]
 * @property {[title: string, ascending: boolean]} [order]
 * @property {number} [rows] How far the list was unrolled.
 * @property {number} [top] How far the page was scrolled when the reader took the next step.
 */

/** @type {Choice} */
export const everything = { form: 2, view: isTracked ? "orders" : "variants", query: "", onlyUnfit: false, values: [] };

/** @returns {Choice} */
export function currentChoice() {
  const choice = history.state?.form === everything.form ? history.state : everything;
  return choice.view === "orders" && !isTracked ? { ...choice, view: everything.view } : choice;
}

/** Notes something that is already on the screen. @param {Partial<Choice>} change */
export function remember(change) {
  history.replaceState({ ...currentChoice(), ...change }, "");
}

/** Changes the choice in place. @param {Partial<Choice>} change */
export function refine(change) {
  remember({ rows: undefined, ...change });
  dispatchEvent(new Event("choice"));
}

/** Changes the choice as a step that Back undoes. @param {Partial<Choice>} change */
export function choose(change) {
  remember({ top: scrollY });
  history.pushState({ ...currentChoice(), rows: undefined, top: undefined, ...change }, "");
  dispatchEvent(new Event("choice"));
}

/** As `choose`, and goes to the list of cases. @param {Partial<Choice>} change */
export function listCases(change) {
  choose({ view: "cases", ...change });
  dispatchEvent(new Event("visit"));
}

/** The chosen values with this column's replaced, or lifted. @param {string} column @param {string} [value] */
export function withValue(column, value) {
  const values = currentChoice().values.filter(([name]) => name !== column);
  if (value !== undefined) {
    values.push([column, value]);
  }
  return { values };
}
