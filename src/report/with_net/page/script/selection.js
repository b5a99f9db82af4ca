// Which cases are listed. The choice lives in the browser's history, so Back and Reload restore all of it.
import { cases, isTracked, monthOf, orderOf, result, variants } from "./data.js";
import { monthText, valueText } from "./wording.js";

/**
 * @typedef {import("./data.js").Case} Case
 *
 * @typedef {object} Choice
 * @property {"orders" | "variants" | "cases"} view
 * @property {string} query
 * @property {boolean} onlyUnfit
 * @property {string} [status]
 * @property {number} [cause]
 * @property {string} [month]
 * @property {[column: number, value: string]} [value]
 * @property {number} [variant]
 * @property {[title: string, ascending: boolean]} [order]
 *
 * @typedef {{each: Case, rank: number}} Match The lower the rank, the better it matches the search.
 */

/** @type {Choice} */
export const everything = { view: isTracked ? "orders" : "variants", query: "", onlyUnfit: false };

/** @returns {Choice} */
export const currentChoice = () => history.state ?? everything;

/** Changes the listing in place. @param {Partial<Choice>} change */
export function refine(change) {
  history.replaceState({ ...currentChoice(), ...change }, "");
  dispatchEvent(new Event("choice"));
}

/** Lists exactly these cases, as a step that Back undoes, and scrolls to them. @param {Partial<Choice>} choice */
export function listCases(choice) {
  history.pushState({ ...everything, view: "cases", ...choice }, "");
  dispatchEvent(new Event("choice"));
  dispatchEvent(new Event("visit"));
}

/** The rank of the best match that is only a part of an id, a value or a name. */
export const PARTIAL = 3;

/**
 * Ranks a whole id first, then a whole value, a whole activity, and the parts of each.
 * The table of orders shows no traces, so there it looks at the words of the row instead.
 * @param {string} query @param {Choice["view"]} view
 */
function rankerFor(query, view) {
  const typed = query.trim();
  const wanted = typed.toLowerCase();
  /** @param {string} text @param {number} rank */
  const rankOf = (text, rank) => {
    const lower = text.toLowerCase();
    return text === typed ? rank : lower === wanted ? rank + 0.5 : lower.includes(wanted) ? rank + PARTIAL : Infinity;
  };
  const ofActivity = result.activities.map((name, i) => Math.min(rankOf(name, 2), rankOf(result.own_names[i], 2)));
  const ofVariant = variants.map(({ trace, gaps }) => Math.min(
    trace.reduce((best, activity) => Math.min(best, ofActivity[activity]), Infinity),
    gaps.reduce((best, { name }) => Math.min(best, rankOf(name, 2)), Infinity)));
  /** @param {Case} each */
  const ofOrder = (each) => {
    const { status, lastStep, firstDeviation } = orderOf(each);
    return Math.min(...[status, lastStep, firstDeviation, ...each.variant.next ?? []].map((text) => rankOf(text, 2)));
  };
  return (/** @type {Case} */ each) => each.values.reduce((best, value) => Math.min(best, rankOf(value, 1)),
    Math.min(rankOf(each.id, 0), view === "orders" ? ofOrder(each) : ofVariant[each.variant.index]));
}

/** In log order. @param {Choice} choice @returns {Match[]} */
export function matchesOf({ view, query, onlyUnfit, status, cause, month, value, variant }) {
  const isChosen = variants.map(({ index, fit, findings }) => !(onlyUnfit && fit) &&
    (variant === undefined || variant === index) &&
    (cause === undefined || findings.some((finding) => finding.cause === cause)));
  const rankOf = query.trim() === "" ? () => 0 : rankerFor(query, view);
  return cases
    .filter((each) => isChosen[each.variant.index] && (month === undefined || monthOf(each) === month) &&
      (value === undefined || each.values[value[0]] === value[1]) &&
      (status === undefined || orderOf(each).status === status))
    .map((each) => ({ each, rank: rankOf(each) }))
    .filter(({ rank }) => rank < Infinity);
}

/** Each filter in words, and what lifts it. @param {Choice} choice @returns {[string, Partial<Choice>][]} */
export function filtersOf({ query, onlyUnfit, status, cause, month, value, variant }) {
  /** @type {[string | false, Partial<Choice>][]} */
  const filters = [
    [status !== undefined && `Status: ${status}`, { status: undefined }],
    [cause !== undefined && result.causes[cause].text, { cause: undefined }],
    [month !== undefined && `Started: ${monthText(month)}`, { month: undefined }],
    [value !== undefined && `${result.attribute_names[value[0]]}: ${valueText(value[1])}`, { value: undefined }],
    [variant !== undefined && "One variant", { variant: undefined }],
    [onlyUnfit && "Only those that do not fit", { onlyUnfit: false }],
    [query.trim() !== "" && `Search: ${query.trim()}`, { query: "" }],
  ];
  return filters.flatMap(([words, change]) => (words === false ? [] : [[words, change]]));
}
