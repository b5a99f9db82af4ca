// The chart by time. Its axis is the whole log's whatever the filters, so that one selection compares with another.
import { choose } from "./choice.js";
import { cases } from "./data.js";
import { byId, element, meter, toggle } from "./dom.js";
import { isWithin, monthsOf, partOfYear, periodOf, periodsBetween, periodText } from "./periods.js";
import { groupsBy, measureOf, shareText } from "./shares.js";
import { count } from "./wording.js";

/** @typedef {import("./selection.js").Selected} Selected */

const MOST_EMPTY_YEARS = 3;

const logMonths = [...new Set(cases.map((each) => each.month))].filter((month) => month !== null).sort((a, b) => a - b);
const wholeAxis = logMonths.length > 0 ? periodsBetween(logMonths[0], logMonths[logMonths.length - 1]) : null;
const logYears = [...new Set(logMonths.map((month) => Math.floor(month / 12)))];

/** One stray date must not fill the axis with empty years: a long run of them is one break, which is null. */
const yearsWithBreaks = () => logYears.flatMap((year, i) => {
  const empty = i === 0 ? 0 : year - logYears[i - 1] - 1;
  const between = empty > MOST_EMPTY_YEARS ? [null]
    : Array.from({ length: empty }, (_, k) => periodOf(12 * (year - empty + k), "year"));
  return [...between, periodOf(12 * year, "year")];
});

/**
 * On a long axis, a chosen period opens into the months of its year.
 * @param {NonNullable<typeof wholeAxis>} whole @param {string} [chosen]
 */
function axisFor(whole, chosen) {
  if (chosen && whole.unit !== "month") {
    const [first, last] = monthsOf(chosen.slice(0, 4));
    return periodsBetween(first, last);
  }
  return whole.unit === "year" ? { unit: whole.unit, periods: yearsWithBreaks() } : whole;
}

/** The year stands under its first period. @param {string} period @param {?string} [before] */
function ticks(period, before) {
  const [part, year] = [partOfYear(period), period.slice(0, 4)];
  return part === "" ? [element("span.name", periodText(period))]
    : [element("span.name", part), element("span.year", before?.startsWith(year) ? "" : year)];
}

/** @param {Selected} selected */
export function drawTimeline(selected) {
  byId("by-month").hidden = wholeAxis === null;
  if (wholeAxis === null) {
    return;
  }
  const chosen = selected.choice.period;
  const { unit, periods } = axisFor(wholeAxis, chosen);
  const names = new Map(logMonths.map((month) => [month, periodOf(month, unit)]));
  const groups = groupsBy(selected, "period", ({ month }) => (month === null ? "" : names.get(month) ?? ""));
  const { isFit, title, hint } = measureOf(selected);
  const slots = [...periods, ...(groups.has("") ? [null, ""] : [])];
  byId("months-title").textContent = `${title} by ${unit}`;
  byId("months-hint").textContent = `${hint}Each counts in the ${unit} of its first event.`;
  byId("months").style.setProperty("--slots", String(slots.length));
  byId("months").replaceChildren(...slots.map((period, i) => {
    if (period === null) {
      return element("div.break", "\u22ef");
    }
    const group = groups.get(period);
    const spec = chosen !== undefined && !isWithin(chosen)(period ? monthsOf(period)[0] : null) ? ".aside" : "";
    if (group === undefined) {
      return element(`div.empty${spec}`, [element("span.pillar"), ...ticks(period, slots[i - 1])],
        { title: `${periodText(period)}: none` });
    }
    const label = `${periodText(period)}: ${count(group.hits)} of ${count(group.size)} ${isFit ? "fit" : "match"}`;
    return toggle(`button${spec}`, [
      element("span.percent", shareText(group)),
      element("span.size", [element("span.of", "of "), count(group.size)]),
      meter(isFit ? "span.pillar.fitting" : "span.pillar", group.hits / group.size),
      ...ticks(period, slots[i - 1]),
    ], `period ${period}`, period === chosen, (on) => choose({ period: on ? period : undefined }),
    { title: label, "aria-label": label });
  }));
}
