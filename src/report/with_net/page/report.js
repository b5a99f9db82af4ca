// Draws the report from the JSON in #data. Text from the inputs enters the page only as text nodes.
// Tables are drawn a page at a time, so the size of the log does not set the size of the document.
"use strict";

const VARIANTS_PER_PAGE = 25;
const CASES_PER_PAGE = 100;
const EVENTS_AT_FIRST = 40;
const ROWS_PER_RANKING = 500;

const byId = (id) => document.getElementById(id);
const result = JSON.parse(byId("data").textContent);
const hasCounters = result.disclosure !== "verdict";
const isAligned = result.method === "alignments";
const DEVIATING = isAligned ? "extra" : "lacked tokens";
const unknownNames = new Set(result.unknown_activities.map((activity) => activity.name));
const variants = result.variants.map(([trace, fit, ongoing, fitness, unknown, deviating, counts, ...aligned]) => {
  const [cost = 0, optimal = true, skips = [], next = null] = aligned;
  return { trace, fit, ongoing, fitness, unknown, deviating, counts, cost, optimal, skips, next, cases: [], found: [] };
});
for (const row of result.cases) {  // Each row is an id, a variant, and then the attributes.
  variants[row[1]].cases.push(row);
}
const hasDeviations = variants.some((variant) => variant.deviating !== null);

// ---- Elements and wording

/** `spec` is a tag and its classes, such as "td.number". Strings among the children become text nodes. */
function element(spec, children = [], attributes = {}) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  [children].flat().forEach((child) => node.append(child));
  return node;
}

function button(spec, label, action, attributes = {}) {
  const node = element(spec, label, { type: "button", ...attributes });
  node.addEventListener("click", () => action(node));
  return node;
}

const numberFormat = new Intl.NumberFormat("en-US");
const count = (value) => numberFormat.format(value);
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
const casesWhere = (test) => variants.reduce((sum, variant) => sum + (test(variant) ? variant.cases.length : 0), 0);

/** Rounded, but never up to a perfect score. */
const score = (value, perfect, decimals) =>
  (value < perfect ? Math.min(value, perfect - 10 ** -decimals) : value).toFixed(decimals);
const fitnessText = (value) => (value !== null ? score(value, 1, 4) : hasCounters ? "undefined" : "withheld");

function bytesText(bytes) {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${count(Number((bytes / 1000 ** unit).toPrecision(3)))} ${["B", "kB", "MB", "GB"][unit]}`;
}

/** A column whose first row holds a number is set flush right. */
function fillTable(table, titles, rows) {
  if (rows.length === 0) {
    return table;
  }
  const kind = (column) => (typeof rows[0][column] === "number" ? ".number" : "");
  const cell = (value, column) => element(`td${kind(column)}`, typeof value === "number" ? count(value) : value);
  table.replaceChildren(
    element("thead", element("tr", titles.map((title, i) => element(`th${kind(i)}`, title, { scope: "col" })))),
    element("tbody", rows.map((row) => element("tr", row.map(cell)))));
  return table;
}

function fillRanking(table, titles, rows) {
  fillTable(table, titles, rows.slice(0, ROWS_PER_RANKING));
  if (rows.length > ROWS_PER_RANKING) {
    table.createCaption().append(`The first ${count(ROWS_PER_RANKING)} of ${count(rows.length)}`);
  }
}

// ---- Overview

function drawFigures() {
  const events = variants.reduce((sum, variant) => sum + variant.cases.length * variant.trace.length, 0);
  const ongoing = casesWhere((variant) => variant.ongoing);
  byId("scope").append([
    counted(result.cases.length, "case") + (ongoing > 0 ? ` (${count(ongoing)} ongoing)` : ""),
    counted(events, "event"),
    counted(variants.length, "variant"),
    result.engine === "clear" ? "checked without encryption" : `checked under encryption (${result.engine})`,
  ].join(" \u00b7 "));

  const figures = [
    ["Log fitness", fitnessText(result.log_fitness),
      hasCounters ? "over all cases; 1 is perfect" : "the model owner discloses verdicts only"],
    ["Fitting cases", `${score(result.percentage_of_fitting_traces, 100, 1)}%`,
      `${count(casesWhere((variant) => variant.fit))} of ${count(result.cases.length)}`],
  ];
  if (hasCounters) {
    figures.push(
      ["Average trace fitness", fitnessText(result.average_trace_fitness), "each case counts the same"],
      isAligned
        ? ["Deviations", count(variants.reduce((sum, variant) => sum + variant.cases.length * variant.cost, 0)),
          result.unproved_cases === 0 ? "proved to be the fewest that explain the log"
            : `there may be fewer in ${counted(result.unproved_cases, "case")}`]
        : ["Missing / remaining tokens", `${count(result.missing_tokens)} / ${count(result.remaining_tokens)}`,
          `of ${count(result.consumed_tokens)} consumed / ${count(result.produced_tokens)}\u00a0produced`]);
  }
  for (const [title, value, detail] of figures) {
    byId("figures").append(element("div", [element("dt", title), element("dd.value", value), element("dd", detail)]));
  }
  for (const note of result.notes.filter(({ level }) => level === "warning")) {
    byId("warnings").append(element("li", note.text));
  }
}

/** Ten equal bins below 1, from 0.5 or 0.9 if no case is lower, and one bin for 1 itself. */
function fitnessBins() {
  const rated = variants.filter((variant) => variant.fitness !== null);
  const lowest = rated.reduce((low, variant) => Math.min(low, variant.fitness), 1);
  const width = lowest >= 0.9 ? 0.01 : lowest >= 0.5 ? 0.05 : 0.1;
  const edge = (bin) => String(Number((1 - (10 - bin) * width).toFixed(2)));
  const bins = Array.from({ length: 11 }, (_, bin) => ({
    tick: edge(bin), range: bin < 10 ? `fitness from ${edge(bin)} to below ${edge(bin + 1)}` : "fitness 1", cases: 0,
  }));
  for (const variant of rated) {
    bins.findLast((bin) => variant.fitness >= Number(bin.tick)).cases += variant.cases.length;
  }
  return bins;
}

function drawHistogram() {
  const bins = hasCounters ? fitnessBins() : [false, true].map((fit) => {
    const tick = fit ? "fits" : "does not fit";
    return { tick, range: tick, cases: casesWhere((variant) => variant.fit === fit) };
  });
  const tallest = Math.max(1, ...bins.map((bin) => bin.cases));
  for (const bin of bins) {
    const column = element(bin === bins.at(-1) ? "span.column.perfect" : "span.column");
    column.style.height = bin.cases > 0 ? `max(2px, ${(9 * bin.cases) / tallest}rem)` : "0";
    const label = `${bin.range}: ${counted(bin.cases, "case")}`;
    byId("histogram").append(element(
      "div", [element("span", bin.cases > 0 ? count(bin.cases) : ""), column, element("span.tick", bin.tick)],
      { role: "listitem", "aria-label": label, title: label }));
  }
  const unrated = casesWhere((variant) => variant.fitness === null);
  const perfectButUnfit = casesWhere((variant) => variant.fitness === 1 && !variant.fit);
  byId("histogram-hint").append(
    !hasCounters ? "Fitness is withheld, so these are the verdicts."
      : unrated > 0 ? `The paper's counting leaves ${counted(unrated, "case")} with no fitness.`
        : perfectButUnfit > 0
          ? `The last bar includes ${counted(perfectButUnfit, "case")} with an activity that the model lacks.`
          : "Each bar runs from its label up to the next.");
}

/** Each row ends with a bar for the number in its second column. */
function fillMeters(titles, rows) {
  const largest = rows.reduce((most, row) => Math.max(most, row[1]), 0);
  fillRanking(byId("deviations"), [...titles, element("span.unseen", "Share")], rows.map((row) => {
    const meter = element("span.meter");
    meter.style.width = `${(100 * row[1]) / largest}%`;
    return [...row, meter];
  }));
}

/** What can be said where the model owner does not disclose which events deviated. */
function drawReasons() {
  const reasons = hasCounters && !isAligned ? [
    ["Skipped a step or broke the order (missing tokens)", (variant) => variant.counts?.[2] > 0],
    ["Left work undone (remaining tokens)", (variant) => variant.counts?.[3] > 0],
  ] : [["Deviated in a way that is withheld", (variant) =>
    variant.cost > variant.unknown || (!variant.fit && variant.unknown === 0)]];
  reasons.push(["Had an activity that the model lacks", (variant) => variant.unknown > 0]);
  const rows = reasons.map(([reason, test]) => [reason, casesWhere(test)]).filter(([, cases]) => cases > 0);
  byId("deviations-title").textContent = "Why cases do not fit";
  byId("deviations-hint").append(rows.length === 0 ? "Every case fits."
    : "A case can have several reasons. Which events deviated is withheld; the model owner can disclose it.");
  fillMeters(["Reason", "Cases"], rows);
}

function drawDeviations() {
  const totals = new Map();
  for (const variant of variants) {
    const names = [
      ...(variant.deviating ?? []).map((at) => (isAligned ? "Extra: " : "") + result.activities[variant.trace[at]]),
      ...variant.skips.map(([, name]) => `Skipped: ${name}`),
    ];
    names.forEach((name) => totals.set(name, totals.get(name) ?? { name, events: 0, cases: 0 }));
    names.forEach((name) => { totals.get(name).events += variant.cases.length; });
    new Set(names).forEach((name) => { totals.get(name).cases += variant.cases.length; });
  }
  const ranked = [...totals.values()].sort((a, b) => b.events - a.events);
  const [hint, none] = isAligned
    ? ["Activities that the model needed and the case skipped, and events with no place in it.", "Every case fits."]
    : ["Events that happened when the model did not allow them.", "No event lacked tokens."];
  byId("deviations-hint").append(ranked.length === 0 ? none : hint);
  fillMeters(isAligned ? ["Deviation", "Times", "Cases"] : ["Activity", "Events", "Cases"],
    ranked.map(({ name, events, cases }) => [name, events, cases]));
}

function drawNet() {
  const { places, transitions } = result.net;
  byId("net").hidden = false;
  if (result.drawing.svg_base64) {
    byId("drawing").append(element("img", [], {
      src: `data:image/svg+xml;base64,${result.drawing.svg_base64}`,
      alt: `A Petri net of ${counted(places.length, "place")}. The table below holds its figures.`,
    }));
    byId("drawing").hidden = byId("zoom").hidden = false;
    byId("zoom").addEventListener("click", () =>
      byId("zoom").setAttribute("aria-pressed", byId("drawing").classList.toggle("actual")));
  } else {
    byId("net-hint").append(` There is no drawing: ${result.drawing.problem}.`);
    byId("places-box").open = true;
  }
  const neighbours = (index, side) => [...new Set(transitions
    .filter((transition) => transition[side].some((arc) => arc.place === index))
    .map((transition) => transition.label ?? "(silent)"))].join(", ");
  const rows = places
    .flatMap((place, index) => (place.missing_tokens + place.remaining_tokens === 0 ? [] : [[
      place.id, neighbours(index, "outputs"), neighbours(index, "inputs"), place.missing_tokens, place.remaining_tokens,
    ]]))
    .sort((a, b) => b[3] + b[4] - a[3] - a[4]);
  byId("places-box").hidden = rows.length === 0;
  fillTable(byId("places"), ["Place", "After", "Before", "Missing", "Remaining"], rows);
}

function drawUnknownActivities() {
  byId("unknown").hidden = byId("unknown-key").hidden = unknownNames.size === 0;
  fillRanking(byId("unknown-table"), ["Activity", "Near match in the model", "Events"],
    result.unknown_activities.map((activity) => [activity.name, activity.near_match ?? "none", activity.events]));
}

function drawEvidence() {
  const { evidence, stats, learnt } = result;
  learnt.model_owner.forEach((phrase) => byId("model-owner").append(element("li", phrase)));
  learnt.log_owner.forEach((phrase) => byId("log-owner").append(element("li", phrase)));
  const traffic = `; ${bytesText(stats.bytes_sent)} sent and ${bytesText(stats.bytes_received)} received in ` +
    counted(stats.rounds, "round");
  const inMethod = ["method", "engine", "counting", "disclose"];
  const options = Object.entries(evidence.options).filter(([name]) => !inMethod.includes(name));
  const facts = [
    ["Checked", `${evidence.time.replace("T", " ").replace("Z", " UTC")} by blindfit ${evidence.version}`],
    ["Method", `${result.engine} engine, ${isAligned ? "alignments" : `${result.counting} counting`}, ` +
      `disclosure of ${result.disclosure}`],
    ["Cost", `${count(Number(stats.seconds.toPrecision(2)))} s${stats.rounds > 0 ? traffic : ""}`],
    ["SHA-256 of the log", evidence.log_sha256],
    ["Fingerprint of the model", evidence.model_fingerprint || "none declared"],
    ["Options", options.map(([name, value]) => `${name}: ${value}`).join("; ")],
    ["Notes", result.notes.filter(({ level }) => level === "note").map(({ text }) => text).join("\n")],
  ];
  for (const [title, value] of facts.filter(([, text]) => text)) {
    byId("evidence").append(element("dt", title), element("dd", value));
  }
}

// ---- The table of variants

const view = { column: null, ascending: false, rows: [], drawn: 0, foundActivities: new Set() };

function eventChip(variant, position, deviating) {
  const name = result.activities[variant.trace[position]];
  const [kind, remark] = deviating.has(position) ? [".deviating", DEVIATING]
    : unknownNames.has(name) ? [".unknown", "not in the model"] : ["", ""];
  const found = view.foundActivities.has(variant.trace[position]) ? ".found" : "";
  return element(`span.event${kind}${found}`, remark ? [name, element("span.unseen", ` (${remark})`)] : name,
    { title: `Event ${position + 1}${remark && ": "}${remark}` });
}

function traceCell(variant, limit = EVENTS_AT_FIRST) {
  const deviating = new Set(variant.deviating);
  const skipsBefore = (position) => variant.skips.filter(([at]) => at === position).map(([, name]) =>
    element("span.event.skipped", [name, element("span.unseen", " (skipped)")], { title: "Skipped" }));
  const chips = variant.trace.slice(0, limit)
    .flatMap((_, position) => [...skipsBefore(position), eventChip(variant, position, deviating)]);
  if (variant.trace.length <= limit) {
    chips.push(...skipsBefore(variant.trace.length));
    if (variant.next !== null) {
      chips.push(element("p.hint", `May come next: ${variant.next.join(", ") || "nothing"}`));
    }
  }
  const cell = element("td.trace", chips.length > 0 ? chips : "no events");
  if (variant.trace.length > limit) {
    const late = [...deviating, ...variant.skips.map(([at]) => at)].filter((position) => position >= limit).length;
    const label = `${count(variant.trace.length - limit)} more${late > 0 ? `, ${count(late)} deviating` : ""}`;
    cell.append(button("button.plain", label, () => cell.replaceWith(traceCell(variant, Infinity))));
  }
  return cell;
}

function caseList(variant, limit) {
  const cases = variant.found.length > 0 ? variant.found : variant.cases;
  const rows = cases.slice(0, limit).map(([id, , ...attributes]) => [id, ...attributes]);
  const title = variant.found.length > 0 ? "Cases that match" : "Case";
  const cell = element("td", fillTable(element("table"), [title, ...result.attribute_names], rows),
    { colspan: columns.length });
  if (cases.length > limit) {
    cell.append(button("button.plain", `Show more of the ${count(cases.length)}`,
      () => cell.replaceWith(caseList(variant, limit * 3))));
  }
  return cell;
}

function casesCell(variant) {
  const label = (variant.found.length > 0 ? `${count(variant.found.length)} of ` : "") + count(variant.cases.length);
  return element("td.number", button("button.plain", label, (toggle) => {
    const opening = toggle.getAttribute("aria-expanded") === "false";
    toggle.setAttribute("aria-expanded", opening);
    if (opening) {
      toggle.closest("tr").after(element("tr.cases", caseList(variant, CASES_PER_PAGE)));
    } else {
      toggle.closest("tr").nextSibling.remove();
    }
  }, { "aria-expanded": false, "aria-label": `List the cases: ${label}` }));
}

function verdictCell(variant) {
  const words = (variant.fit ? "fits" : "does not fit") + (variant.ongoing ? ", ongoing" : "");
  return element("td", element(variant.fit ? "span.verdict.fit" : "span.verdict", words));
}

const numberColumn = (title, key) => ({ title, key, cell: (variant) => element("td.number", count(key(variant))) });
const counterColumn = (title, index) => numberColumn(title, (variant) => variant.counts?.[index] ?? 0);
const costColumn = {
  title: "Cost",
  key: (variant) => variant.cost,
  cell: (variant) => element("td.number", (variant.optimal ? "" : "at most ") + count(variant.cost)),
};
const columns = [
  { title: "Cases", key: (variant) => variant.cases.length, cell: casesCell },
  { title: "Verdict", key: (variant) => Number(variant.fit), cell: verdictCell, text: true, worstIsLow: true },
  ...(hasCounters ? [
    { title: "Fitness", key: (variant) => variant.fitness ?? -1, worstIsLow: true,
      cell: (variant) => element("td.number", fitnessText(variant.fitness)) },
    ...(isAligned ? [costColumn] : [counterColumn("Missing", 2), counterColumn("Remaining", 3)]),
  ] : []),
  numberColumn("Events", (variant) => variant.trace.length),
  { title: "Trace", cell: traceCell, text: true },
];

function drawMoreVariants() {
  for (const variant of view.rows.slice(view.drawn, view.drawn + VARIANTS_PER_PAGE)) {
    byId("variants").tBodies[0].append(element("tr", columns.map((column) => column.cell(variant))));
    view.drawn += 1;
  }
  byId("more").hidden = view.drawn === view.rows.length;
  const cases = view.rows.reduce((sum, variant) => sum + variant.cases.length, 0);
  byId("shown").textContent = view.rows.length === 0 ? "No variant matches."
    : `${view.drawn < view.rows.length ? `The first ${count(view.drawn)} of ` : ""}` +
      `${counted(view.rows.length, "variant")} with ${counted(cases, "case")}.`;
}

function redrawVariants() {
  const query = byId("search").value.trim().toLowerCase();
  const matches = (text) => query !== "" && typeof text === "string" && text.toLowerCase().includes(query);
  view.foundActivities = new Set(result.activities.flatMap((name, index) => (matches(name) ? [index] : [])));
  const onlyUnfit = byId("unfit").checked;
  const { key } = view.column;
  const sign = view.ascending ? 1 : -1;
  view.rows = variants.filter((variant) => {
    variant.found = query === "" ? [] : variant.cases.filter((row) => row.some(matches));
    return !(onlyUnfit && variant.fit) &&
      (query === "" || variant.found.length > 0 || variant.skips.some(([, name]) => matches(name)) ||
        variant.trace.some((event) => view.foundActivities.has(event)));
  }).sort((a, b) => sign * (key(a) - key(b)) || b.cases.length - a.cases.length);
  view.drawn = 0;
  byId("variants").tBodies[0].replaceChildren();
  drawMoreVariants();
}

function sortBy(column) {
  view.ascending = column === view.column ? !view.ascending : Boolean(column.worstIsLow);
  view.column?.header.removeAttribute("aria-sort");
  view.column = column;
  column.header.setAttribute("aria-sort", view.ascending ? "ascending" : "descending");
  redrawVariants();
}

function drawVariants() {
  for (const column of columns) {
    const title = column.key ? button("button", column.title, () => sortBy(column)) : column.title;
    column.header = element(column.text ? "th" : "th.number", title, { scope: "col" });
    byId("variants").tHead.rows[0].append(column.header);
  }
  byId("deviating-key").hidden = !hasDeviations;
  byId("deviating-key").append(DEVIATING);
  byId("skipped-key").hidden = !(hasDeviations && isAligned);
  byId("search").addEventListener("input", redrawVariants);
  byId("unfit").addEventListener("change", redrawVariants);
  byId("more").addEventListener("click", drawMoreVariants);
  sortBy(columns[0]);
}

drawFigures();
drawHistogram();
(hasDeviations ? drawDeviations : drawReasons)();
if (result.net !== null) {
  drawNet();
}
drawVariants();
drawUnknownActivities();
drawEvidence();
document.querySelector("main").hidden = false;
window.addEventListener("beforeprint", () => { byId("places-box").open = true; });
