// The listed cases or orders, or their deviations, as a CSV file. Fields are made safe as in src/core/csv_text.cpp.
import { orderOf, result } from "./data.js";
import { element } from "./dom.js";
import { deviationPhrases } from "./trace.js";

/** @typedef {import("./data.js").Case} Case */

const STEERS_DISPLAY = /(?![\t\r\n])[\p{Cc}\u00ad\u200b\u2060\ufeff\u2028-\u202e\u2066-\u2069]/gu;
const STARTS_FORMULA = /(?<=^|[;\t\r\n])(?="*[^\S\t\r\n]*[=+\-@\uff1d\uff0b\uff0d\uff20])/gu;

/** @param {string} text */
function csvField(text) {
  if (/^-[\d.]+$/u.test(text)) {
    return text;
  }
  const safe = text
    .replace(STEERS_DISPLAY, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replace(STARTS_FORMULA, "'");
  return /[,;"\t\r\n]/u.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** @param {string} name @param {string[]} columns @param {string[][]} rows With the kept columns last. */
function saveCsv(name, columns, rows) {
  const kept = result.attribute_names.map((column) => (columns.includes(column) ? `case:${column}` : column));
  const lines = [[...columns, ...kept], ...rows].map((row) => `${row.map(csvField).join(",")}\n`);
  // The byte-order mark tells Excel that this is UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("")], { type: "text/csv" }));
  element("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Case[]} listed */
export function downloadCases(listed) {
  const causes = new Map([...new Set(listed.map((each) => each.variant))].map((variant) =>
    [variant, deviationPhrases(variant).map(({ cause }) => cause).join(" | ")]));
  saveCsv("cases.csv", ["case_id", "start_date", "trace_is_fit", "trace_fitness", "causes"],
    listed.map(({ id, date, variant, values }) =>
      [id, date, String(variant.fit), String(variant.fitness ?? ""), causes.get(variant) ?? "", ...values]));
}

/** The columns are the first of the command's CSV. @param {Case[]} listed */
export function downloadOrders(listed) {
  saveCsv("order-status.csv", ["case_id", "status", "last_activity", "last_time", "idle_days", "steps_left",
    "next_activities", "first_deviation", "best_guess", "trace_is_fit"], listed.map((each) => {
    const { status, lastStep, lastTime, idleDays, stepsLeft, firstDeviation, bestGuess } = orderOf(each);
    return [each.id, status, lastStep, lastTime, String(idleDays ?? ""), String(stepsLeft ?? ""),
      each.variant.next?.join(" | ") ?? "", firstDeviation, String(bestGuess), String(each.variant.fit),
      ...each.values];
  }));
}

/** @param {Case[]} listed */
export function downloadDeviations(listed) {
  saveCsv("deviations.csv", ["case_id", "position", "time", "activity", "kind", "detail"],
    listed.flatMap(({ id, variant, times, values }) => variant.findings.map(({ cause, position, detail, step }, i) => {
      const { activity, kind } = result.causes[cause];
      return [id, String(position ?? ""), times[i] ?? "", step ?? activity ?? "", kind, detail, ...values];
    })));
}
