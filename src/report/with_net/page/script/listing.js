// The table of the chosen cases, one by one, by variant, or as the table of orders.
// It is drawn a page at a time, so the size of the log does not set the size of the document.
import { refine, remember } from "./choice.js";
import { columnsFor, idList, IDS_PER_VARIANT } from "./columns.js";
import { caseNoun } from "./data.js";
import { button, byId, element, fieldById, takeFocus } from "./dom.js";
import { downloadCases, downloadDeviations } from "./download.js";
import { byUrgency, orderColumns } from "./orders.js";
import { drawPrintedIds } from "./printed_ids.js";
import { PARTIAL } from "./search.js";
import { count, counted } from "./wording.js";

/**
 * @typedef {import("./columns.js").Column} Column
 * @typedef {import("./columns.js").Match} Match
 * @typedef {import("./columns.js").Row} Row
 * @typedef {import("./data.js").Variant} Variant
 * @typedef {import("./selection.js").Selected} Selected
 */

const ROWS_PER_PAGE = 25;
const ROWS_IN_PRINT = 1000;

/** @type {{rows: Row[], columns: Column[], drawn: number}} */
const listing = { rows: [], columns: [], drawn: 0 };
/** @type {Selected} */
let listedSelection;

/** @param {Match[]} matches The best first. @returns {Row[]} The largest first. */
function rowsByVariant(matches) {
  /** @type {Map<Variant, Row>} */
  const rows = new Map();
  for (const match of matches) {
    const { variant } = match.each;
    const row = rows.get(variant) ?? { variant, matches: [] };
    row.matches.push(match);
    rows.set(variant, row);
  }
  return [...rows.values()].sort((a, b) => b.matches.length - a.matches.length);
}

/** Print repeats a heading on each page, but not a button in it. @param {Column} column @param {number} at */
function heading({ title, spec, key, worstIsLow = false }, at) {
  const [sortedBy, ascending] = listedSelection.choice.order ?? [];
  const sort = () => {
    refine({ order: [title, sortedBy === title ? !ascending : worstIsLow] });
    byId("headings").children[at].querySelector("button")?.focus();
  };
  return element(`th${spec}`, key ? [button("button.on-screen", title, sort), element("span.in-print", title)] : title,
    { scope: "col", ...(sortedBy === title && { "aria-sort": ascending ? "ascending" : "descending" }) });
}

/** Adds or removes rows until so many are there. @param {number} wanted */
function drawRows(wanted) {
  const { rows, columns } = listing;
  const body = byId("rows");
  [...body.children].slice(wanted).forEach((row) => row.remove());
  for (const row of rows.slice(body.children.length, wanted)) {
    body.append(element("tr", columns.map(({ title, spec, content }) =>
      element(`td${spec}`, content(row), { "data-title": title }))));
  }
  const shown = body.children.length;
  const all = counted(rows.reduce((sum, row) => sum + row.matches.length, 0), caseNoun);
  const partial = rows.reduce((sum, row) => sum + row.matches.filter(({ rank }) => rank >= PARTIAL).length, 0);
  byId("more").hidden = shown === rows.length;
  const none = `No ${listedSelection.unchecked.length > 0 ? "checked " : ""}${caseNoun} matches.`;
  byId("shown").textContent = rows.length === 0 ? none
    : (listedSelection.choice.view !== "variants" ? all : `${all} in ${counted(rows.length, "variant")}`) +
      (partial > 0 ? `, of which ${count(partial)} matched only in part` : "") +
      (shown < rows.length ? `; the first ${count(shown)} are shown.` : ".");
}

function drawControls() {
  const { choice, filters, unchecked } = listedSelection;
  if (fieldById("search").value !== choice.query) {
    fieldById("search").value = choice.query;
  }
  fieldById("unfit").checked = choice.onlyUnfit;
  fieldById("status").value = choice.status ?? "";
  for (const view of ["orders", "variants", "cases"]) {
    byId(`show-${view}`).setAttribute("aria-pressed", String(choice.view === view));
  }
  byId("printed-filters").textContent = filters.map(({ words }) => words).join(" \u00b7 ");
  byId("found-unchecked").replaceChildren(...(unchecked.length === 0 ? [] : [
    "Found among those that were too long to check: ",
    ...idList(unchecked.slice(0, IDS_PER_VARIANT).map((each) => each.case_id)),
    unchecked.length > IDS_PER_VARIANT ? ` and ${count(unchecked.length - IDS_PER_VARIANT)} more.` : ".",
  ]));
}

/** @param {Selected} selected */
function drawListing(selected) {
  listedSelection = selected;
  const { choice, rankOf } = selected;
  const isOrders = choice.view === "orders";
  const matches = selected.cases.map((each) => ({ each, rank: rankOf(each) }))
    .sort((a, b) => a.rank - b.rank || (isOrders ? byUrgency(a.each, b.each) : 0));
  listing.columns = isOrders ? orderColumns : columnsFor(choice.view === "variants");
  const key = listing.columns.find(({ title }) => title === choice.order?.[0])?.key ?? (() => 0);
  const sign = choice.order?.[1] ? 1 : -1;
  listing.rows = choice.view === "variants" ? rowsByVariant(matches)
    : matches.map((match) => ({ variant: match.each.variant, matches: [match] }));
  listing.rows = listing.rows.map((row) => ({ row, rank: row.matches[0].rank, place: sign * key(row) }))
    .sort((a, b) => a.rank - b.rank || a.place - b.place).map(({ row }) => row);
  listing.drawn = choice.rows ?? ROWS_PER_PAGE;
  drawControls();
  byId("rows").parentElement?.classList.toggle("orders", isOrders);
  byId("headings").replaceChildren(...listing.columns.map(heading));
  byId("printed-filters").setAttribute("colspan", String(listing.columns.length));
  byId("rows").replaceChildren();
  drawRows(listing.drawn);
}

function showMore() {
  const first = listing.drawn;
  listing.drawn *= 2;
  remember({ rows: listing.drawn });
  drawRows(listing.drawn);
  takeFocus(/** @type {HTMLElement} */ (byId("rows").children[first]));
}

/** Paper has no "Show more". A selection or the table of orders gets more rows, and all other ids follow. */
function prepareForPrint() {
  const { choice, filters } = listedSelection;
  const drawn = Math.max(listing.drawn, choice.view === "orders" || filters.length > 0 ? ROWS_IN_PRINT : 0);
  drawRows(drawn);
  drawPrintedIds(listing.rows, drawn);
}

/** Gives what draws it. */
export function setUpListing() {
  const listed = () => listing.rows.flatMap((row) => row.matches.map(({ each }) => each));
  byId("search").addEventListener("input", () => refine({ query: fieldById("search").value }));
  byId("unfit").addEventListener("change", () => refine({ onlyUnfit: fieldById("unfit").checked }));
  byId("show-variants").addEventListener("click", () => refine({ view: "variants" }));
  byId("show-cases").addEventListener("click", () => refine({ view: "cases" }));
  byId("download-cases").addEventListener("click", () => downloadCases(listed(), listedSelection.filters));
  byId("download-deviations").addEventListener("click", () => downloadDeviations(listed(), listedSelection.filters));
  byId("more").addEventListener("click", showMore);
  addEventListener("pageshow", drawControls);
  addEventListener("visit", () => {
    byId("listing").scrollIntoView();
    takeFocus(byId("listing-title"));
  });
  addEventListener("beforeprint", prepareForPrint);
  addEventListener("afterprint", () => {
    drawRows(listing.drawn);
    drawPrintedIds([], 0);
  });
  return drawListing;
}
