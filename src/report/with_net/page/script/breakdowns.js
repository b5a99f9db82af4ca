// The cases by each kept column, and the moves by activity.
import { choose, listCases, withValue } from "./choice.js";
import { isAligned, isTracked, result } from "./data.js";
import { button, byId, element, growingTable, meter, toggle } from "./dom.js";
import { groupsBy, measureOf, shareText } from "./shares.js";
import { count, valueText } from "./wording.js";

/** @typedef {import("./selection.js").Selected} Selected */

/** Adds the section, and gives what draws it. @param {string} name @param {number} column */
function columnChart(name, column) {
  const [heading, hint] = [element("h2"), element("p.hint")];
  const section = element("section", [heading, hint]);
  const fill = growingTable(section);
  byId("by-activity").before(section);
  return (/** @type {Selected} */ selected) => {
    const measure = measureOf(selected);
    const { isFit } = measure;
    const [, chosen] = selected.choice.values.find(([own]) => own === name) ?? [];
    const groups = [...groupsBy(selected, `value ${name}`, (each) => each.values[column]).values()]
      .map((group) => ({ ...group, notable: isFit ? group.size - group.hits : group.hits }))
      .sort((a, b) => b.notable - a.notable || b.size - a.size);
    heading.replaceChildren(`${measure.title} by `, element("bdi", name));
    hint.textContent = `${measure.hint}The value with the most that ${isFit ? "do not fit" : "match"} comes first.`;
    fill([["", "Value"], [".number", isTracked ? "Orders" : "Cases"], [".number", isFit ? "Unfit" : "Match"],
      [".number", isFit ? "Fitting" : "Share"], [".share", ""]], groups, (group) => [
      toggle("button.link", valueText(group.key), `value ${column} ${group.key}`, group.key === chosen, (on) => {
        choose(withValue(name, on ? group.key : undefined));
        byId("by-month").scrollIntoView({ block: "nearest" });
      }),
      count(group.size),
      group.notable === 0 ? "0" : button("button.link", count(group.notable),
        () => listCases({ ...withValue(name, group.key), ...(isFit && { onlyUnfit: true }) }), { title: "List them" }),
      shareText(group),
      meter(isFit ? "span.meter.fitting" : "span.meter", group.hits / group.size),
    ]);
  };
}

/** As `activity_moves` in the JSON, for the selected cases. @param {Selected} selected */
function movesByActivity({ sizes }) {
  /** @type {Map<string, {name: string, matched: number, skipped: number, extra: number, notReached: number}>} */
  const rows = new Map();
  /** @param {string} name */
  function rowOf(name) {
    const row = rows.get(name) ?? { name, matched: 0, skipped: 0, extra: 0, notReached: 0 };
    rows.set(name, row);
    return row;
  }
  for (const [{ trace, extras, gaps }, size] of sizes) {
    const isExtra = new Set(extras);
    trace.forEach((activity, i) => (rowOf(result.own_names[activity])[isExtra.has(i) ? "extra" : "matched"] += size));
    gaps.forEach(({ name, kind }) => (rowOf(name)[kind === "stopped early" ? "notReached" : "skipped"] += size));
  }
  return [...rows.values()].sort((a, b) => b.skipped + b.extra - a.skipped - a.extra || (a.name < b.name ? -1 : 1));
}

function activityChart() {
  const fill = growingTable(byId("by-activity"));
  byId("by-activity").hidden = false;
  return (/** @type {Selected} */ selected) => fill(
    [["", "Activity"], [".number", "Matched"], [".number", "Skipped"], [".number", "Extra"],
      [".number", "Not reached"]],
    movesByActivity(selected),
    (row) => [element("bdi", row.name), ...[row.matched, row.skipped, row.extra, row.notReached].map(count)]);
}

export const breakdownCharts = () => [
  ...result.attribute_names.map(columnChart),
  ...(isAligned && result.disclosure === "events" ? [activityChart()] : []),
];
