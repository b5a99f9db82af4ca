// The table of orders, with which a result of tracking opens. The listing draws, sorts and filters it.
import { choose, listCases, refine } from "./choice.js";
import { cases, hasTimes, orderOf, result, statuses } from "./data.js";
import { button, byId, element, fieldById, toggle } from "./dom.js";
import { casesPassing } from "./selection.js";
import { count, counted, timeText, valueText } from "./wording.js";

/**
 * @typedef {import("./data.js").Case} Case
 * @typedef {import("./dom.js").Content} Content
 * @typedef {import("./columns.js").Column} Column
 */

const collator = new Intl.Collator("en", { numeric: true });

/** @param {string} status */
const statusClass = (status) => status.replace(" ", "-");

/** @param {Case} each */
function statusBadge(each) {
  const { status } = orderOf(each);
  return element(`span.verdict.${statusClass(status)}`, status);
}

/** @param {Case} each @param {string} text Something about where the order is. */
const positionContent = (each, text) => (orderOf(each).bestGuess && text !== ""
  ? element("span.guess", [element("bdi", text), element("abbr", "?", { title: "A best guess" })])
  : element("bdi", text));

/** @param {Case} each */
function orderContent({ id, values }) {
  return [
    button("button.link.id", element("bdi", id), () => listCases({ query: id }), { title: "Show what happened" }),
    ...values.map((value, i) => element("small", `${result.attribute_names[i]}: ${valueText(value)}`)),
  ];
}

/**
 * Each text's place in the alphabet, with the empty one last. Collation is slow, so it is done once, when first needed.
 * @param {(each: Case) => string} textOf
 */
function alphabetical(textOf) {
  /** @type {Map<string, number> | undefined} */
  let places;
  return (/** @type {Case} */ each) => {
    places ??= new Map([...new Set(cases.map(textOf))].filter(Boolean).sort(collator.compare)
      .map((text, place) => [text, place]));
    return places.get(textOf(each)) ?? places.size;
  };
}

/**
 * @param {string} title @param {string} spec
 * @param {(each: Case) => Content} content @param {(each: Case) => number} key
 * @returns {Column}
 */
const orderColumn = (title, spec, content, key, worstIsLow = true) => ({
  title, spec, worstIsLow,
  content: (row) => content(row.matches[0].each),
  key: (row) => key(row.matches[0].each),
});

/** @param {string} title @param {string} spec @param {(each: Case) => string} textOf */
const wordsColumn = (title, spec, textOf, isPosition = false) => orderColumn(title, spec, (each) =>
  (textOf(each) === "" ? "" : isPosition ? positionContent(each, textOf(each)) : element("bdi", textOf(each))),
alphabetical(textOf));

/** @param {?number} value */
const figureText = (value) => (value === null ? "" : count(value));

export const statusColumn = orderColumn("Status", "", statusBadge, (each) => statuses.indexOf(orderOf(each).status));

/** Those that the log and the disclosure level can fill. */
export const orderColumns = [
  orderColumn("Order", ".who", orderContent, alphabetical((each) => each.id)),
  statusColumn,
  wordsColumn("Last step", ".words", (each) => orderOf(each).lastStep),
  ...(hasTimes ? [
    orderColumn("Time", ".time", (each) => timeText(orderOf(each).lastTime), (each) => orderOf(each).instant),
    orderColumn("Idle days", ".number", (each) => figureText(orderOf(each).idleDays),
      (each) => orderOf(each).idleDays ?? -1, false),
  ] : []),
  ...(result.disclosure === "verdict" ? [] : [
    orderColumn("Steps left", ".number", (each) => positionContent(each, figureText(orderOf(each).stepsLeft)),
      (each) => orderOf(each).stepsLeft ?? -1, false),
    ...(result.disclosure === "counters" ? []
      : [wordsColumn("Comes next", ".words", (each) => each.variant.next?.join(" or ") ?? "", true)]),
    wordsColumn("First went wrong", ".words", (each) => orderOf(each).firstDeviation),
  ]),
];

/** The most pressing status first, and within it the longest idle. @param {Case} a @param {Case} b */
export const byUrgency = (a, b) =>
  statuses.indexOf(orderOf(a).status) - statuses.indexOf(orderOf(b).status) || orderOf(a).instant - orderOf(b).instant;

/** Those that some order of the log has. */
const usedStatuses = statuses.filter((status) => cases.some((each) => orderOf(each).status === status));

/** @param {string} status */
const statusTitle = (status) => status[0].toUpperCase() + status.slice(1);

/** @param {import("./selection.js").Selected} selected */
function drawStatuses({ choice, besides }) {
  /** @type {Record<string, string>} */
  const meanings = {
    "stalled": `no event for ${counted(result.stalls_after_days ?? 0, "day")} or more`,
    "off track": "left the model at some step",
    "on track": "every step so far was right",
    "finished": "followed the model, and has ended",
  };
  const some = casesPassing(besides("status"));
  byId("figures").replaceChildren(...usedStatuses.map((status) => {
    const size = some.filter((each) => orderOf(each).status === status).length;
    const figure = toggle("button.link", count(size), `status ${status}`, status === choice.status,
      (on) => choose({ view: "orders", status: on ? status : undefined }),
      { "aria-label": `${counted(size, "order")} ${status}` });
    return element(`div.${statusClass(status)}`,
      [element("dt", statusTitle(status)), element("dd.value", figure), element("dd", meanings[status])]);
  }));
}

function drawLegend() {
  byId("legend").append([
    cases.some((each) => orderOf(each).bestGuess) &&
      "? marks a best guess: after a deviation, nobody can be sure where an order is.",
    result.disclosure !== "verdict" && "Steps left are the fewest that would finish the order.",
    result.stalls_after_days !== null && hasTimes && "Idle days run to the log's last event.",
    ...result.orders?.remarks ?? [],
    hasTimes && `The log ends at ${timeText(result.log_end ?? "")}.`,
    result.account.how_to_get_more,
  ].filter(Boolean).join(" "));
}

/** Makes the listing that of orders, and puts it first. Gives what draws the figure of each status. */
export function setUpOrders() {
  byId("status").append(...usedStatuses.map((status) => element("option", statusTitle(status), { value: status })));
  drawLegend();
  byId("warnings").after(byId("listing"));
  byId("listing-title").textContent = "Orders";
  byId("download-cases").textContent = "Download these orders";
  byId("search").setAttribute("placeholder", "Order, value, step or cause");
  byId("show-orders").hidden = byId("status").hidden = false;
  byId("only-unfit").hidden = true;
  byId("show-orders").addEventListener("click", () => refine({ view: "orders" }));
  byId("status").addEventListener("change", () => refine({ status: fieldById("status").value || undefined }));
  return drawStatuses;
}
