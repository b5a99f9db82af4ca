// The table of the chosen cases, one by one, by variant, or as the table of orders.
// It is drawn a page at a time, so the size of the log does not set the size of the document.
import { fitnessText, hasFitness, isAligned, isTracked, orderOf, result } from "./data.js";
import { button, byId, element, fieldById, takeFocus } from "./dom.js";
import { downloadCases, downloadDeviations, downloadOrders } from "./download.js";
import { byUrgency, orderColumns, statusColumn } from "./orders.js";
import { currentChoice, filtersOf, listCases, matchesOf, PARTIAL, refine } from "./selection.js";
import { traceContent } from "./trace.js";
import { count, counted, valueText } from "./wording.js";

/**
 * @typedef {import("./data.js").Variant} Variant
 * @typedef {import("./selection.js").Match} Match
 * @typedef {{variant: Variant, matches: Match[]}} Row Its best match comes first.
 *
 * @typedef {object} Column
 * @property {string} title
 * @property {string} spec
 * @property {(row: Row) => import("./dom.js").Content} content
 * @property {(row: Row) => number} [key]
 * @property {boolean} [worstIsLow]
 */

const ROWS_PER_PAGE = 25;
const ROWS_IN_PRINT = 1000;
const LEADING_CAUSES = 5;
const IDS_PER_VARIANT = 3;

/** @type {{rows: Row[], columns: Column[], drawn: number}} */
const listing = { rows: [], columns: [], drawn: 0 };

/** @param {Row} row */
function caseContent({ matches: [{ each }] }) {
  const values = each.values.map((value, i) => `${result.attribute_names[i]}: ${valueText(value)}`);
  return [element("bdi.id", each.id), ...[each.date, ...values].filter(Boolean).map((text) => element("small", text))];
}

/** @param {Row} row */
function variantContent({ variant, matches }) {
  const label = (matches.length < variant.size ? `${count(matches.length)} of ` : "") + counted(variant.size, "case");
  const ids = matches.slice(0, IDS_PER_VARIANT).flatMap(({ each }) => [", ", element("bdi", each.id)]).slice(1);
  return [
    button("button.link", label, () => listCases({ ...currentChoice(), view: "cases", variant: variant.index })),
    element("small", [...ids, matches.length > IDS_PER_VARIANT ? ", \u2026" : ""]),
  ];
}

/** @param {Row} row */
function verdictContent({ variant: { fit, ongoing } }) {
  const words = (fit ? "fits" : "does not fit") + (ongoing && !isTracked ? ", ongoing" : "");
  return element(fit ? "span.verdict.fit" : "span.verdict", words);
}

/** @param {string} title @param {(variant: Variant) => number} figure @param {(variant: Variant) => string} [text] */
const figureColumn = (title, figure, text = (variant) => count(figure(variant))) => ({
  title, spec: ".number",
  key: (/** @type {Row} */ row) => figure(row.variant),
  content: (/** @type {Row} */ row) => text(row.variant),
});

/** @param {Variant} variant */
const costText = ({ cost }) => (cost === null ? "" : count(cost));

/** @param {Row} row */
const happenedContent = ({ variant, matches }) =>
  traceContent(variant, isTracked && orderOf(matches[0].each).bestGuess);

/** @param {boolean} byVariant @returns {Column[]} */
function columnsFor(byVariant) {
  const fitness = figureColumn("Fitness", (each) => each.fitness ?? -1, (each) => fitnessText(each.fitness));
  const effort = isAligned ? [figureColumn("Cost", ({ cost }) => cost ?? 0, costText)]
    : ["Missing", "Remaining"].map((title, i) => figureColumn(title, ({ tokens }) => tokens?.[i] ?? 0));
  const fitKey = (/** @type {Row} */ row) => Number(row.variant.fit);
  return [
    byVariant ? { title: "Cases", spec: ".who", content: variantContent, key: (row) => row.matches.length }
      : { title: "Case", spec: ".who", content: caseContent },
    isTracked && !byVariant ? statusColumn
      : { title: "Verdict", spec: "", content: verdictContent, key: fitKey, worstIsLow: true },
    ...(hasFitness ? [{ ...fitness, worstIsLow: true }, ...effort] : []),
    figureColumn("Events", ({ trace }) => trace.length),
    { title: "What happened", spec: ".trace", content: happenedContent },
  ];
}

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
  const [sortedBy, ascending] = currentChoice().order ?? [];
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
  const noun = isTracked ? "order" : "case";
  const all = counted(rows.reduce((sum, row) => sum + row.matches.length, 0), noun);
  const partial = rows.reduce((sum, row) => sum + row.matches.filter(({ rank }) => rank >= PARTIAL).length, 0);
  byId("more").hidden = shown === rows.length;
  byId("shown").textContent = rows.length === 0 ? `No ${noun} matches.`
    : (currentChoice().view !== "variants" ? all : `${all} in ${counted(rows.length, "variant")}`) +
      (partial > 0 ? `, of which ${count(partial)} matched only in part` : "") +
      (shown < rows.length ? `; the first ${count(shown)} are shown.` : ".");
}

function drawControls() {
  const choice = currentChoice();
  if (fieldById("search").value !== choice.query) {
    fieldById("search").value = choice.query;
  }
  fieldById("unfit").checked = choice.onlyUnfit;
  fieldById("status").value = choice.status ?? "";
  for (const view of ["orders", "variants", "cases"]) {
    byId(`show-${view}`).setAttribute("aria-pressed", String(choice.view === view));
  }
  byId("printed-filters").textContent = filtersOf(choice).map(([words]) => words).join(" \u00b7 ");
  byId("filters").replaceChildren(...filtersOf(choice).map(([words, change]) => button("button.filter", words, () => {
    refine(change);
    takeFocus(byId("listing-title"));
  }, { title: "Lift this filter" })));
}

/** Answers "why do these fail?" for a month, a value or a search. @param {Match[]} matches */
function drawListedCauses(matches) {
  const { cause, month, value, query } = currentChoice();
  const isNarrowed = cause === undefined && (month !== undefined || value !== undefined || query.trim() !== "");
  const sizes = result.causes.map(() => 0);
  for (const { each } of isNarrowed ? matches : []) {
    new Set(each.variant.findings.map((finding) => finding.cause)).forEach((index) => (sizes[index] += 1));
  }
  const links = [...sizes.entries()].filter(([, size]) => size > 0).sort(([, a], [, b]) => b - a)
    .slice(0, LEADING_CAUSES).map(([index, size]) => button("button.link",
      `${result.causes[index].text} (${count(size)})`, () => listCases({ ...currentChoice(), cause: index })));
  byId("listed-causes").replaceChildren(...(links.length > 0 ? ["Leading causes among these: ", ...links] : []));
}

function redraw() {
  const choice = currentChoice();
  const isOrders = choice.view === "orders";
  const matches = matchesOf(choice).sort((a, b) => a.rank - b.rank || (isOrders ? byUrgency(a.each, b.each) : 0));
  listing.columns = isOrders ? orderColumns : columnsFor(choice.view === "variants");
  const key = listing.columns.find(({ title }) => title === choice.order?.[0])?.key ?? (() => 0);
  const sign = choice.order?.[1] ? 1 : -1;
  listing.rows = choice.view === "variants" ? rowsByVariant(matches)
    : matches.map((match) => ({ variant: match.each.variant, matches: [match] }));
  listing.rows = listing.rows.map((row) => ({ row, rank: row.matches[0].rank, place: sign * key(row) }))
    .sort((a, b) => a.rank - b.rank || a.place - b.place).map(({ row }) => row);
  listing.drawn = ROWS_PER_PAGE;
  drawControls();
  drawListedCauses(matches);
  byId("rows").parentElement?.classList.toggle("orders", isOrders);
  byId("headings").replaceChildren(...listing.columns.map(heading));
  byId("printed-filters").setAttribute("colspan", String(listing.columns.length));
  byId("rows").replaceChildren();
  drawRows(listing.drawn);
}

function showMore() {
  const first = listing.drawn;
  listing.drawn *= 2;
  drawRows(listing.drawn);
  takeFocus(/** @type {HTMLElement} */ (byId("rows").children[first]));
}

export function drawListing() {
  const listed = () => listing.rows.flatMap((row) => row.matches.map(({ each }) => each));
  byId("search").addEventListener("input", () => refine({ query: fieldById("search").value }));
  byId("unfit").addEventListener("change", () => refine({ onlyUnfit: fieldById("unfit").checked }));
  byId("show-variants").addEventListener("click", () => refine({ view: "variants" }));
  byId("show-cases").addEventListener("click", () => refine({ view: "cases" }));
  byId("download-cases").addEventListener("click", () => (isTracked ? downloadOrders : downloadCases)(listed()));
  byId("download-deviations").addEventListener("click", () => downloadDeviations(listed()));
  byId("more").addEventListener("click", showMore);
  addEventListener("choice", redraw);
  addEventListener("popstate", redraw);
  addEventListener("pageshow", drawControls);
  addEventListener("visit", () => {
    byId("listing").scrollIntoView();
    takeFocus(byId("listing-title"));
  });
  // Whoever prints a selection, or the table of orders, wants all of it.
  addEventListener("beforeprint", () => {
    const choice = currentChoice();
    drawRows(Math.max(listing.drawn, choice.view === "orders" || filtersOf(choice).length > 0 ? ROWS_IN_PRINT : 0));
  });
  addEventListener("afterprint", () => drawRows(listing.drawn));
  redraw();
}
