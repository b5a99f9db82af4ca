// The listed cases or orders, or their deviations, as the command's CSV.
// Fields are made safe as in src/core/csv_text.cpp.
import { isTracked, orderOf, result } from "./data.js";
import { element } from "./dom.js";
import { logSlug, slug } from "./wording.js";

/** @typedef {import("./data.js").Case} Case @typedef {import("./selection.js").Filter} Filter */

const LONGEST_NAME = 60;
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

/** Each after a comma. @param {string[]} texts */
const csvFields = (texts) => texts.map((text) => `,${csvField(text)}`).join("");

/** As "orders-cases-Plant-Lyon-2025-03.csv". @param {string} table @param {Filter[]} filters */
function fileName(table, filters) {
  const log = logSlug(result.evidence.log_name);
  const chosen = slug(filters.map(({ label, words }) => label ?? words).join(" "), LONGEST_NAME);
  return `${[log, table, chosen || (filters.length > 0 && "filtered")].filter(Boolean).join("-")}.csv`;
}

/** @param {string} name @param {string} header @param {string[]} lines */
function saveCsv(name, header, lines) {
  // The byte-order mark tells Excel that this is UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", header, lines.join("")], { type: "text/csv" }));
  element("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Case} each */
function orderFields(each) {
  const { status, lastStep, lastTime, idleDays, stepsLeft, firstDeviation, bestGuess } = orderOf(each);
  return csvFields([status, lastStep, lastTime, String(idleDays ?? ""), String(stepsLeft ?? ""),
    each.variant.next?.join(" | ") ?? "", firstDeviation, String(bestGuess)]);
}

/** @param {Case[]} listed @param {Filter[]} filters */
export function downloadCases(listed, filters) {
  saveCsv(fileName(isTracked ? "order-status" : "cases", filters), result.csv.cases_header, listed.map((each) =>
    `${csvField(each.id)}${isTracked ? orderFields(each) : ""}${result.csv.outcomes[each.variant.index]}` +
    `${csvFields(each.values)}\n`));
}

/** @param {Case[]} listed @param {Filter[]} filters */
export function downloadDeviations(listed, filters) {
  saveCsv(fileName("deviations", filters), result.csv.deviations_header,
    listed.flatMap(({ id, variant, times, values }) => variant.findings.map(({ cause, position, detail, step }, i) => {
      const { activity, kind } = result.causes[cause];
      const fields = [String(position ?? ""), times[i] ?? "", step ?? activity ?? "", kind, detail, ...values];
      return `${csvField(id)}${csvFields(fields)}\n`;
    })));
}
