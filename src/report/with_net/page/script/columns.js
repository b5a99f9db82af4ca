// The columns of the list of cases, one by one or by variant.
import { listCases } from "./choice.js";
import { fitnessText, hasFitness, isAligned, isTracked, orderOf, result } from "./data.js";
import { button, element } from "./dom.js";
import { statusColumn } from "./orders.js";
import { traceContent } from "./trace.js";
import { count, counted, valueText } from "./wording.js";

/**
 * @typedef {import("./data.js").Variant} Variant
 * @typedef {{each: import("./data.js").Case, rank: number}} Match The lower the rank, the better it matches the search.
 * @typedef {{variant: Variant, matches: Match[]}} Row Its best match comes first.
 *
 * @typedef {object} Column
 * @property {string} title
 * @property {string} spec
 * @property {(row: Row) => import("./dom.js").Content} content
 * @property {(row: Row) => number} [key]
 * @property {boolean} [worstIsLow]
 */

export const IDS_PER_VARIANT = 3;

/** @param {string[]} ids */
export const idList = (ids) => ids.flatMap((id) => [", ", element("bdi", id)]).slice(1);

/** @param {Row} row */
function caseContent({ matches: [{ each }] }) {
  const values = each.values.map((value, i) => `${result.attribute_names[i]}: ${valueText(value)}`);
  return [element("bdi.id", each.id), ...[each.date, ...values].filter(Boolean).map((text) => element("small", text))];
}

/** @param {Row} row */
function variantContent({ variant, matches }) {
  const label = (matches.length < variant.size ? `${count(matches.length)} of ` : "") + counted(variant.size, "case");
  const ids = idList(matches.slice(0, IDS_PER_VARIANT).map(({ each }) => each.id));
  const list = () =>
    listCases({ variant: { steps: variant.trace.map((step) => result.activities[step]), ongoing: variant.ongoing } });
  return [
    button("button.link", label, list),
    element("small", [...ids, matches.length > IDS_PER_VARIANT ? ", \u2026" : ""]),
  ];
}

/** @param {Row} row */
function verdictContent({ variant: { fit, ongoing } }) {
  const words = (fit ? "fits" : "does not fit") + (ongoing && !isTracked ? ", ongoing" : "");
  return element(fit ? "span.verdict.fit" : "span.verdict", words);
}

/** @param {string} title @param {(variant: Variant) => number} figure @param {(variant: Variant) => string} [text] */
const figureColumn = (title, figure, text = (variant) => count(figure(variant))) => ({
  title, spec: ".number",
  key: (/** @type {Row} */ row) => figure(row.variant),
  content: (/** @type {Row} */ row) => text(row.variant),
});

/** @param {Variant} variant */
const costText = ({ costs }) => (costs === null ? "" : count(costs[0]));

/** @param {Row} row */
const happenedContent = ({ variant, matches }) =>
  traceContent(variant, isTracked && orderOf(matches[0].each).bestGuess);

/** @param {boolean} byVariants @returns {Column[]} */
export function columnsFor(byVariants) {
  const fitness = figureColumn("Fitness", (each) => each.fitness ?? -1, (each) => fitnessText(each.fitness));
  const effort = isAligned ? [figureColumn("Cost", ({ costs }) => costs?.[0] ?? 0, costText)]
    : ["Missing", "Remaining"].map((title, i) => figureColumn(title, ({ tokens }) => tokens?.[i] ?? 0));
  const fitKey = (/** @type {Row} */ row) => Number(row.variant.fit);
  return [
    byVariants ? { title: "Cases", spec: ".who", content: variantContent, key: (row) => row.matches.length }
      : { title: "Case", spec: ".who", content: caseContent },
    isTracked && !byVariants ? statusColumn
      : { title: "Verdict", spec: "", content: verdictContent, key: fitKey, worstIsLow: true },
    ...(hasFitness ? [{ ...fitness, worstIsLow: true }, ...effort] : []),
    figureColumn("Events", ({ trace }) => trace.length),
    { title: "What happened", spec: ".trace", content: happenedContent },
  ];
}
