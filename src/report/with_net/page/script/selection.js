// The cases that a choice selects. Its filters combine, and a chart follows all of them but its own.
import { withValue } from "./choice.js";
import { cases, isTracked, orderOf, result, variants } from "./data.js";
import { isWithin, periodText } from "./periods.js";
import { rankersFor } from "./search.js";
import { valueText } from "./wording.js";

/**
 * @typedef {import("./choice.js").Choice} Choice
 * @typedef {import("./data.js").Case} Case
 * @typedef {import("./data.js").Variant} Variant
 * @typedef {ReturnType<typeof selectionOf>} Selected
 *
 * @typedef {object} Filter
 * @property {string} key What it filters by.
 * @property {string} words
 * @property {string} [label] For a file's name, if not the words.
 * @property {Partial<Choice>} lift
 * @property {(each: Case) => boolean} test
 * @property {boolean} [isOutcome] It picks cases by how they fared, so the share of them that fits says nothing.
 */

/** @param {(variant: Variant) => boolean} test */
function byVariant(test) {
  const passes = variants.map(test);
  return (/** @type {Case} */ each) => passes[each.variant.index];
}

/**
 * A name that this result lacks stays a filter, which no case passes.
 * @param {Choice} choice @param {number[]} ranks Of each case in the search.
 * @param {boolean} seeksOutcome The search is for a cause or a status.
 */
function filtersOf({ query, onlyUnfit, status, cause, period, values, variant }, ranks, seeksOutcome) {
  /** @type {Filter[]} */
  const filters = values.map(([name, value]) => {
    const column = result.attribute_names.indexOf(name);
    return { key: `value ${name}`, words: `${name}: ${valueText(value)}`, lift: withValue(name),
      test: (each) => each.values[column] === value };
  });
  if (period !== undefined) {
    const holds = isWithin(period);
    filters.push({ key: "period", words: `Started: ${periodText(period)}`, label: period || "no date",
      lift: { period: undefined }, test: (each) => holds(each.month) });
  }
  if (status !== undefined) {
    filters.push({ key: "status", words: `Status: ${status}`, label: status, lift: { status: undefined },
      isOutcome: true, test: (each) => isTracked && orderOf(each).status === status });
  }
  if (cause !== undefined) {
    filters.push({ key: "cause", words: cause, lift: { cause: undefined }, isOutcome: true,
      test: byVariant(({ findings }) => findings.some((finding) => result.causes[finding.cause].text === cause)) });
  }
  if (variant !== undefined) {
    filters.push({ key: "variant", words: "One variant", lift: { variant: undefined }, isOutcome: true,
      test: byVariant(({ trace, ongoing }) => ongoing === variant.ongoing && trace.length === variant.steps.length &&
        trace.every((activity, i) => result.activities[activity] === variant.steps[i])) });
  }
  if (onlyUnfit) {
    filters.push({ key: "unfit", words: "Only those that do not fit", label: "unfit", lift: { onlyUnfit: false },
      isOutcome: true, test: (each) => !each.variant.fit });
  }
  if (query.trim() !== "") {
    filters.push({ key: "query", words: `Search: ${query.trim()}`, label: query, lift: { query: "" },
      isOutcome: seeksOutcome, test: (each) => ranks[each.index] < Infinity });
  }
  return filters;
}

/** In log order. @param {Filter[]} filters */
export const casesPassing = (filters) => filters.reduce((kept, { test }) => kept.filter(test), cases);

/** Each variant that some of these cases have, and how many. @param {Case[]} some @returns {[Variant, number][]} */
export function variantSizes(some) {
  const sizes = variants.map(() => 0);
  some.forEach((each) => (sizes[each.variant.index] += 1));
  return variants.filter(({ index }) => sizes[index] > 0).map((variant) => [variant, sizes[variant.index]]);
}

/**
 * The sum over cases of a figure of their variants.
 * @param {[Variant, number][]} sizes @param {(variant: Variant) => number | boolean} figure
 */
export const sumOver = (sizes, figure) => sizes.reduce((sum, [each, size]) => sum + size * Number(figure(each)), 0);

/** @param {Choice} choice */
export function selectionOf(choice) {
  const rankers = choice.query.trim() === "" ? null : rankersFor(choice.query);
  const ranks = rankers ? cases.map(rankers.ofCase) : [];
  const filters = filtersOf(choice, ranks, rankers?.isOutcome ?? false);
  const chosen = casesPassing(filters);
  return {
    choice, filters,
    cases: chosen,
    sizes: variantSizes(chosen),
    /** Those that the search finds, the best first. Of a case that was not checked, only the id is known. */
    unchecked: rankers ? result.unchecked_cases.filter((each) => rankers.ofId(each.case_id) < Infinity)
      .sort((a, b) => rankers.ofId(a.case_id) - rankers.ofId(b.case_id)) : [],
    /** The lower, the better the case matches the search. @param {Case} each */
    rankOf: (each) => ranks[each.index] ?? 0,
    /** The filters that a chart by this key follows. @param {string} key */
    besides: (key) => filters.filter((filter) => filter.key !== key),
  };
}
