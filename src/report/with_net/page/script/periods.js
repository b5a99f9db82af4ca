// Stretches of the calendar, named "2025", "2025-Q1" or "2025-03". The empty one holds the cases without a date.

/** @typedef {"month" | "quarter" | "year"} Unit */

const MONTH_NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };
const MOST_PERIODS = 24;

/** Months since the start of year 0, or null. @param {string} date In ISO 8601, or empty. */
export const monthNumber = (date) => (date ? 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1 : null);

/** @param {?number} month @param {Unit} unit */
export function periodOf(month, unit) {
  if (month === null) {
    return "";
  }
  const year = String(Math.floor(month / 12)).padStart(4, "0");
  return unit === "year" ? year : unit === "quarter" ? `${year}-Q${Math.floor((month % 12) / 3) + 1}`
    : `${year}-${String((month % 12) + 1).padStart(2, "0")}`;
}

/** Its first month and its last. @param {string} period Not the empty one. */
export function monthsOf(period) {
  const [year, part = ""] = period.split("-");
  const size = MONTHS_IN[part === "" ? "year" : part.startsWith("Q") ? "quarter" : "month"];
  const first = 12 * Number(year) + size * (Number(part.replace("Q", "") || 1) - 1);
  return [first, first + size - 1];
}

/** @param {string} period @returns {(month: ?number) => boolean} */
export function isWithin(period) {
  const [first, last] = monthsOf(period);
  return (month) => (period === "" || month === null ? period === "" && month === null
    : first <= month && month <= last);
}

/** "Mar", "Q1", or nothing for a year. @param {string} period */
export function partOfYear(period) {
  const part = period.slice(5);
  return MONTH_NAMES[Number(part) - 1] ?? part;
}

/** @param {string} period */
export const periodText = (period) => (period ? `${partOfYear(period)} ${period.slice(0, 4)}`.trim() : "No date");

/**
 * Every period from one month to another, in the finest unit that needs no more than 24.
 * @param {number} first @param {number} last
 */
export function periodsBetween(first, last) {
  /** @param {Unit} unit */
  const needed = (unit) => Math.floor(last / MONTHS_IN[unit]) - Math.floor(first / MONTHS_IN[unit]) + 1;
  /** @type {Unit} */
  const unit = needed("month") <= MOST_PERIODS ? "month" : needed("quarter") <= MOST_PERIODS ? "quarter" : "year";
  return { unit, periods: Array.from({ length: needed(unit) }, (_, i) => periodOf(first + i * MONTHS_IN[unit], unit)) };
}
