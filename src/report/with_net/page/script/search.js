// How well each case matches what was typed.
import { cases, isTracked, orderOf, result, variants } from "./data.js";
import { deviationPhrases } from "./trace.js";

/** @typedef {import("./data.js").Case} Case @typedef {import("./data.js").Variant} Variant */

/** The rank of the best match that is only a part of an id, a value, an activity or a cause. */
export const PARTIAL = 3;

/** What is written of a variant besides its events. @param {Variant} variant */
const phrasesOf = (variant) => [
  ...variant.findings.map(({ cause }) => result.causes[cause].text),
  ...deviationPhrases(variant).map(({ cause }) => cause),
  ...(variant.next ?? []).map((step) => `May come next: ${step}`),
];

/** The activities that are written of a variant, which no case need have. @param {Variant} variant */
const stepsNamedBy = ({ findings, gaps, next }) => [
  ...findings.map(({ cause, step }) => step ?? result.causes[cause].activity ?? ""),
  ...gaps.map(({ name }) => name),
  ...next ?? [],
];

/**
 * Ranks a whole id first, then a whole value, a whole activity or cause, and the parts of each. No match is Infinity.
 * A cause names an activity that the case may lack, so what is found in an activity's name is found in no part of a
 * cause; and an activity's whole name is found in no part of anything.
 * @param {string} query
 */
export function rankersFor(query) {
  const typed = query.trim();
  const wanted = typed.toLowerCase();
  const joined = new Map(Object.entries(result.log_names));
  const names = result.activities.map((name, i) => [name, result.own_names[i], ...joined.get(name) ?? []]);
  const known = [...new Set([...names.flat(), ...variants.flatMap(stepsNamedBy)])].map((name) => name.toLowerCase());
  const isActivity = known.includes(wanted);
  const isInActivity = known.some((name) => name.includes(wanted));
  /** @param {string} text @param {number} rank */
  function rankOf(text, rank, inPart = !isActivity) {
    const lower = text.toLowerCase();
    return text === typed ? rank : lower === wanted ? rank + 0.5
      : inPart && lower.includes(wanted) ? rank + PARTIAL : Infinity;
  }
  /** @template Item @param {Item[]} items @param {(item: Item) => number} rank */
  const best = (items, rank) => items.reduce((lowest, item) => Math.min(lowest, rank(item)), Infinity);
  /** @param {string} phrase */
  const ofPhrase = (phrase) => rankOf(phrase, 2, !isInActivity);
  const ofActivity = names.map((own) => best(own, (name) => rankOf(name, 2)));
  const ofTrace = variants.map((variant) => best(variant.trace, (activity) => ofActivity[activity]));
  const ofPhrases = variants.map((variant) => best(phrasesOf(variant), ofPhrase));
  const ofFacts = cases.map((each) =>
    Math.min(rankOf(each.id, 0), best(each.values, (value) => rankOf(value, 1)), ofTrace[each.variant.index]));
  const ofOutcome = cases.map((each) => Math.min(ofPhrases[each.variant.index],
    isTracked ? best([orderOf(each).status, orderOf(each).firstDeviation], ofPhrase) : Infinity));
  return {
    /** @param {string} id */
    ofId: (id) => rankOf(id, 0),
    /** @param {Case} each */
    ofCase: (each) => Math.min(ofFacts[each.index], ofOutcome[each.index]),
    /** The best match is a cause or a status, and not an id, a value or an activity. */
    isOutcome: best(ofOutcome, Number) < best(ofFacts, Number),
  };
}
