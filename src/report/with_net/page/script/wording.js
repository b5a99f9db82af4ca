// Numbers, dates and names as people read them, the same in every locale.

const LONGEST_NAME_PART = 30;
const numberFormat = new Intl.NumberFormat("en-US");

/** @param {number} value */
export const count = (value) => numberFormat.format(value);

/** @param {number} value @param {string} noun */
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** Rounded, but never up to a perfect score. @param {number} value @param {number} perfect @param {number} decimals */
export const score = (value, perfect, decimals) =>
  (value < perfect ? Math.min(value, perfect - 10 ** -decimals) : value).toFixed(decimals);

/** To the minute, with any offset: "2025-03-03 11:45 +01:00". @param {string} time In ISO 8601, or empty. */
export const timeText = (time) => time.replace(/T(\d\d:\d\d)[\d:.]*/u, " $1 ").trim();

/** @param {string} value */
export const valueText = (value) => value || "(empty)";

/** Letters and digits, which every file system takes. @param {string} text @param {number} longest */
export const slug = (text, longest) =>
  [...(text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-")].slice(0, longest).join("").replace(/-$/u, "");

/** How the name of a download starts. @param {string} logName */
export const logSlug = (logName) => slug(logName.replace(/(?:\.[a-z]{2,7}){1,2}$/iu, ""), LONGEST_NAME_PART);

/** @param {number} bytes */
export function bytesText(bytes) {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${count(Number((bytes / 1000 ** unit).toPrecision(3)))} ${["B", "kB", "MB", "GB"][unit]}`;
}
