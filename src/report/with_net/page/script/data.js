// The result, unpacked from the JSON that page_data.cpp puts into the page.
import { monthNumber } from "./periods.js";
import { score } from "./wording.js";

/**
 * @typedef {{cause: number, position: ?number, detail: string, step?: string, stretch?: string}} Finding Of skipped
 *   steps in a row, the first has the text for the stretch, and the others an empty one.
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
 * @property {?[missing: number, remaining: number, consumed: number, produced: number]} tokens
 * @property {?[cost: number, worst: number]} costs
 * @property {Finding[]} findings
 * @property {Gap[]} gaps
 * @property {?string[]} next
 * @property {number[]} extras The positions, from 0, of the events that are log moves.
 * @property {number} unknownEvents
 * @property {number} size Its number of cases.
 *
 * @typedef {object} Order Where a case stands, in a result of tracking.
 * @property {string} status
 * @property {string} lastStep
 * @property {string} lastTime In ISO 8601, or empty.
 * @property {number} instant That time as a number to sort by.
 * @property {?number} idleDays
 * @property {?number} stepsLeft
 * @property {string} firstDeviation
 * @property {boolean} bestGuess
 *
 * @typedef {object} Case
 * @property {number} index
 * @property {string} id
 * @property {Variant} variant
 * @property {string[]} values One for each kept column.
 * @property {string} date Of its first event, or empty.
 * @property {?number} month That date's, as periods.js counts them.
 * @property {(?string)[]} times One for each finding, or none.
 *
 * @typedef {[number[], boolean, boolean, ?number, Variant["tokens"], Variant["costs"],
 *   [number, ?number, string, string?, string?][], [number, string, string][], ?string[], number[], number]} VariantRow
 * @typedef {[id: string, variant: number, values?: string[], date?: string, times?: (?string)[]]} CaseRow
 *
 * @typedef {object} Orders
 * @property {string[]} statuses The most pressing first.
 * @property {string[]} remarks
 * @property {[status: string, lastStep: ?string, left: ?number, deviation: ?string, guess: boolean][]} standings
 * @property {[standing: number, lastTime: ?string, idleDays: ?number][]} rows One for each case.
 *
 * @typedef {object} Net
 * @property {{id: string, missing_tokens: number, remaining_tokens: number}[]} places
 * @property {{inputs: Arc[], outputs: Arc[]}[]} transitions
 *
 * @typedef {object} Result Those members of docs/results.md that the page uses, and its own.
 * @property {boolean} [scores_unknown_events]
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
 * @property {Record<string, string[]>} log_names
 * @property {string[]} attribute_names
 * @property {?Net} net
 * @property {(?string)[]} own_labels The log's own name for each of the net's transitions, or null for a silent one.
 * @property {?[variant: number, place: number, missing: number, remaining: number][]} place_shares For one case each.
 * @property {?{svg_base64?: string, problem?: string}} drawing
 * @property {{given: string, left_out: string, chosen_by: string, how_to_get_more: string}} account
 * @property {?string} [log_end]
 * @property {?number} [stalls_after_days]
 * @property {?Orders} orders
 * @property {{open_cases: string, unknown: string, unchecked: string}} hints
 * @property {{cases_header: string, deviations_header: string, outcomes: string[]}} csv See src/report/csv.hpp.
 * @property {string[]} limits How far the figures hold.
 * @property {Cause[]} causes
 * @property {VariantRow[]} variants
 * @property {CaseRow[]} cases
 */

/** @type {Result} */
export const result = JSON.parse(document.getElementById("data")?.textContent ?? "");
export const isTracked = result.method === "track";
export const hasFitness = !isTracked && result.disclosure !== "verdict";
export const hasTimes = Boolean(result.log_end);
export const isAligned = result.method === "alignments";
export const caseNoun = isTracked ? "order" : "case";

/** @type {Variant[]} */
export const variants = result.variants.map((
  [trace, fit, ongoing, fitness, tokens, costs, findings, gaps, next, extras, unknownEvents], index,
) => ({
  index, trace, fit, ongoing, fitness, tokens, costs, next, extras, unknownEvents,
  findings: findings.map(([cause, position, detail, step, stretch]) => ({ cause, position, detail, step, stretch })),
  gaps: gaps.map(([after, name, kind]) => ({ after, name, kind })),
  size: 0,
}));

/** @type {Case[]} */
export const cases = result.cases.map(([id, variant, values = [], date = "", times = []], index) => {
  variants[variant].size += 1;
  return { index, id, variant: variants[variant], values, date, month: monthNumber(date), times };
});

const { statuses: statusNames = [], standings = [], rows: orderRows = [] } = result.orders ?? {};
export const statuses = statusNames;

/** The library takes a time without an offset as UTC, and a browser would take it as local. @param {string} time */
const instantOf = (time) => Date.parse(/T[\d:.]*$/u.test(time) ? `${time}Z` : time) || 0;

/** @type {Order[]} */
const orders = orderRows.map(([standing, lastTime, idleDays]) => {
  const [status, lastStep, stepsLeft, deviation, bestGuess] = standings[standing];
  return {
    status, idleDays, stepsLeft, bestGuess,
    lastStep: lastStep ?? "", lastTime: lastTime ?? "", instant: instantOf(lastTime ?? ""),
    firstDeviation: deviation ?? "",
  };
});

/** Only in a result of tracking. @param {Case} each */
export const orderOf = (each) => orders[each.index];

/** @param {?number} value */
export const fitnessText = (value) => (value !== null ? score(value, 1, 4) : hasFitness ? "undefined" : "left out");
