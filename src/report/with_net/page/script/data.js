// The result, unpacked from the JSON that page_data.cpp puts into the page.
import { score } from "./wording.js";

/**
 * @typedef {{cause: number, position: ?number, detail: string}} Finding
 * @typedef {{after: number, name: string, kind: string}} Gap A step that the model needed after so many events.
 * @typedef {{kind: string, activity: ?string, text: string, cases: number, deviations: number}} Cause
 * @typedef {{place: number}} Arc
 *
 * @typedef {object} Variant
 * @property {number} index
 * @property {number[]} trace
 * @property {boolean} fit
 * @property {boolean} ongoing
 * @property {?number} fitness
 * @property {?[missing: number, remaining: number]} tokens
 * @property {?[least: number, found: number]} cost
 * @property {Finding[]} findings
 * @property {Gap[]} gaps
 * @property {?string[]} next
 * @property {number} size Its number of cases.
 *
 * @typedef {object} Case
 * @property {string} id
 * @property {Variant} variant
 * @property {string[]} values One for each kept column.
 * @property {string} date Of its first event, or empty.
 * @property {(?string)[]} times One for each finding, or none.
 *
 * @typedef {[number[], boolean, boolean, ?number, Variant["tokens"], Variant["cost"], [number, ?number, string][],
 *   [number, string, string][], ?string[]]} VariantRow
 * @typedef {[id: string, variant: number, values?: string[], date?: string, times?: (?string)[]]} CaseRow
 *
 * @typedef {object} Net
 * @property {{id: string, missing_tokens: number, remaining_tokens: number}[]} places
 * @property {{label: ?string, inputs: Arc[], outputs: Arc[]}[]} transitions
 *
 * @typedef {object} Result Those members of docs/results.md that the page uses, and its own.
 * @property {?number} log_fitness
 * @property {?number} average_trace_fitness
 * @property {number} percentage_of_fitting_traces
 * @property {number} produced_tokens
 * @property {number} consumed_tokens
 * @property {number} missing_tokens
 * @property {number} remaining_tokens
 * @property {number} unproved_cases
 * @property {number} dropped_events
 * @property {{case_id: string, events: number}[]} unchecked_cases
 * @property {string} method
 * @property {string} engine
 * @property {string} counting
 * @property {string} disclosure
 * @property {string} model_source
 * @property {{seconds: number, bytes_sent: number, bytes_received: number, rounds: number}} stats
 * @property {{version: string, time: string, log_name: string, log_sha256: string, model_fingerprint: string,
 *   options: Record<string, string>}} evidence
 * @property {{model_owner: string[], log_owner: string[]}} learnt
 * @property {{level: string, text: string}[]} notes
 * @property {{name: string, events: number, near_match: ?string}[]} unknown_activities
 * @property {string[]} activities
 * @property {string[]} own_names The log's own name for each activity.
 * @property {string[]} attribute_names
 * @property {?Net} net
 * @property {?{svg_base64?: string, problem?: string}} drawing
 * @property {{given: string, left_out: string, chosen_by: string, how_to_get_more: string}} account
 * @property {Cause[]} causes
 * @property {VariantRow[]} variants
 * @property {CaseRow[]} cases
 */

/** @type {Result} */
export const result = JSON.parse(document.getElementById("data")?.textContent ?? "");
export const hasFitness = result.disclosure !== "verdict";
export const isAligned = result.method === "alignments";

/** @type {Variant[]} */
export const variants = result.variants.map((
  [trace, fit, ongoing, fitness, tokens, cost, findings, gaps, next], index,
) => ({
  index, trace, fit, ongoing, fitness, tokens, cost, next,
  findings: findings.map(([cause, position, detail]) => ({ cause, position, detail })),
  gaps: gaps.map(([after, name, kind]) => ({ after, name, kind })),
  size: 0,
}));

/** @type {Case[]} */
export const cases = result.cases.map(([id, variant, values = [], date = "", times = []]) => {
  variants[variant].size += 1;
  return { id, variant: variants[variant], values, date, times };
});

/** @param {(variant: Variant) => boolean} test */
export const casesWhere = (test) => variants.reduce((sum, variant) => sum + (test(variant) ? variant.size : 0), 0);

/** "2025-03", or empty. @param {Case} each */
export const monthOf = (each) => each.date.slice(0, 7);

/** @param {?number} value */
export const fitnessText = (value) => (value !== null ? score(value, 1, 4) : hasFitness ? "undefined" : "left out");
