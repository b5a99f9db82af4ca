// The share of fitting cases by month and by each kept column, and the moves by activity.
import { cases, monthOf, result } from "./data.js";
import { button, byId, element, growingTable, meter } from "./dom.js";
import { listCases } from "./selection.js";
import { count, monthText, score, valueText } from "./wording.js";

/** @typedef {{key: string, size: number, unfit: number}} Group */

/** @param {(each: import("./data.js").Case) => string} keyOf */
function groupsBy(keyOf) {
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const each of cases) {
    const key = keyOf(each);
    const group = groups.get(key) ?? { key, size: 0, unfit: 0 };
    group.size += 1;
    group.unfit += each.variant.fit ? 0 : 1;
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** @param {Group} group */
const fittingShare = ({ size, unfit }) => (size - unfit) / size;

/** @param {Group} group */
const fittingText = (group) => `${score(100 * fittingShare(group), 100, 0)}%`;

function drawMonths() {
  const months = groupsBy(monthOf).sort((a, b) => (a.key < b.key ? -1 : 1));
  byId("by-month").hidden = months.every(({ key }) => key === "");
  for (const month of months) {
    const label = `${monthText(month.key)}: ${count(month.size - month.unfit)} of ${count(month.size)} fit`;
    byId("months").append(button("button", [
      element("span.percent", fittingText(month)),
      meter("span.pillar", fittingShare(month)),
      element("span.name", monthText(month.key)),
      element("span", `of ${count(month.size)}`),
    ], () => listCases({ month: month.key }), { title: label, "aria-label": label }));
  }
}

/** @param {string} name @param {number} column */
function columnSection(name, column) {
  const groups = groupsBy((each) => each.values[column]).sort((a, b) => b.unfit - a.unfit || b.size - a.size);
  return element("section", [
    element("h2", ["Fitting cases by ", element("bdi", name)]),
    element("p.hint", "The value with the most cases that do not fit comes first."),
    ...growingTable(
      [["", "Value"], [".number", "Cases"], [".number", "Unfit"], [".number", "Fitting"], [".share", ""]], groups,
      (group) => [
        button("button.link", valueText(group.key), () => listCases({ value: [column, group.key] })),
        count(group.size),
        group.unfit === 0 ? "0"
          : button("button.link", count(group.unfit), () => listCases({ value: [column, group.key], onlyUnfit: true })),
        fittingText(group),
        meter("span.meter.fitting", fittingShare(group)),
      ]),
  ]);
}

function drawActivities() {
  byId("by-activity").hidden = false;
  byId("by-activity").append(...growingTable(
    [["", "Activity"], [".number", "Matched"], [".number", "Skipped"], [".number", "Extra"],
      [".number", "Not reached"]],
    result.activity_moves,
    (row) => [element("bdi", row.activity), ...[row.matched, row.skipped, row.extra, row.not_reached].map(count)]));
}

export function drawBreakdowns() {
  if (result.activity_moves.length > 0) {
    drawActivities();
  }
  drawMonths();
  byId("by-column").append(...result.attribute_names.map(columnSection));
}
