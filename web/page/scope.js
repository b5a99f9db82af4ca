// Beside Start: which cases will be checked, and how many of them cannot fit.
import { byId } from "../../src/report/with_net/page/script/dom.js";
import { count, counted } from "../../src/report/with_net/page/script/wording.js";
import { someNames } from "./messages.js";
import { chosenModel } from "./question.js";
import { IGNORE_MARK, state } from "./state.js";

/** @typedef {import("../shared/types.js").Options} Options */
/** @typedef {import("../shared/types.js").Scope} Scope */

/** @param {Options} options */
function periodText({ from_time: from, to_time: to }) {
  if (from && to) {
    return `those that start from ${from} to ${to}`;
  }
  return from ? `those that start on ${from} or later` : to ? `those that start on ${to} or earlier` : "of any date";
}

/** @param {Options} options */
function openCasesText({ method, ongoing, end_activities: ends, idle_days: days }) {
  const endings = /** @type {string[]} */ (ends ?? []);
  const idle = (/** @type {string} */ fate) => (days ? `, and ${fate} after ${counted(Number(days), "idle day")}` : "");
  if (method === "track") {
    return `Each may be open${idle("is stalled")}.`;
  }
  if (endings.length > 0) {
    return `Those that do not end with ${someNames(endings)} count as open${idle("as closed")}.`;
  }
  return ongoing ? `All count as open${idle("as closed")}.` : "All count as finished.";
}

/** @param {Scope} scope @param {import("../shared/types.js").Log} log @param {Options} options */
export function drawScope({ cases, unchecked_cases: unchecked, unmatched_cases: unmatched }, log, options) {
  const ignored = log.activities.map(({ name }) => name).filter((name) => state.map.get(name) === IGNORE_MARK);
  byId("scope-cases").textContent = [
    `${cases < log.cases ? `${count(cases)} of ` : ""}${counted(log.cases, "case")} will be checked, ` +
      `${periodText(options)}.`,
    options.max_events && `Those of over ${counted(Number(options.max_events), "event")} are set aside: ` +
      `${count(unchecked)}.`,
    openCasesText(options),
    ignored.length > 0 && `Ignored: ${someNames(ignored)}.`,
  ].filter(Boolean).join(" ");
  byId("scope-unmatched").textContent = unmatched === 0 ? "" :
    `${count(unmatched)} of them ${unmatched === 1 ? "has" : "have"} an activity with no match, and so cannot ` +
    `${options.method === "track" ? "be on track" : "fit"}.`;
  // Another of the log's activities may stand for the ignored one.
  const targets = new Set(log.activities.map(({ name }) => state.map.get(name) ?? name));
  const missed = ignored.filter((name) => chosenModel()?.activities.includes(name) && !targets.has(name));
  byId("scope-ignored").textContent = missed.length === 0 ? "" :
    `You ignore ${someNames(missed)}, which the model has. Wherever the model needs such a step, it will count as ` +
    "skipped.";
}

/** Why the result is known to be worthless beforehand, if it is. @param {Scope} scope */
export function doubtAboutNames({ cases, unmatched_cases: unmatched, has_match: hasMatch }) {
  if (!hasMatch) {
    return "No activity has a match, so this check would be paid for and give no result. Match them above first.";
  }
  return unmatched === cases && "Every case has an activity with no match, so none can fit. Match or ignore those.";
}
