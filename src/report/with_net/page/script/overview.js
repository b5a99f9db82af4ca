// The top of the page: the headline, what was dropped or doubted, the causes, and the spread of fitness.
import { cases, casesWhere, fitnessText, hasFitness, isAligned, isTracked, result, variants } from "./data.js";
import { button, byId, element, growingTable, meter } from "./dom.js";
import { listCases } from "./selection.js";
import { count, counted, score } from "./wording.js";

function drawScope() {
  const events = variants.reduce((sum, variant) => sum + variant.size * variant.trace.length, 0);
  const dropped = result.dropped_events;
  const ongoing = isTracked ? 0 : casesWhere((variant) => variant.ongoing);
  byId("scope").append([
    counted(cases.length, isTracked ? "order" : "case") + (ongoing > 0 ? ` (${count(ongoing)} ongoing)` : ""),
    counted(events, "event") + (dropped > 0 ? ` (${count(dropped)} more were dropped)` : ""),
    counted(variants.length, "variant"),
    result.engine === "clear" ? "checked without encryption" : `checked under encryption (${result.engine})`,
  ].join(" \u00b7 "));
  byId("limit").append(result.limits.join(" "));
  for (const { level, text } of result.notes) {
    byId(level === "warning" ? "warnings" : "notes").append(element("li", text));
  }
}

function drawFigures() {
  const figures = [["Fitting cases", `${score(result.percentage_of_fitting_traces, 100, 1)}%`,
    `${count(casesWhere((variant) => variant.fit))} of ${count(cases.length)}`]];
  if (hasFitness) {
    figures.push(
      ["Log fitness", fitnessText(result.log_fitness), "over all cases; 1 is perfect"],
      ["Average trace fitness", fitnessText(result.average_trace_fitness), "each case counts the same"],
      isAligned
        ? ["Steps missing or extra", count(variants.reduce((sum, { size, cost }) => sum + size * (cost ?? 0), 0)),
          "the sum of the alignments' costs"]
        : ["Missing / remaining tokens", `${count(result.missing_tokens)} / ${count(result.remaining_tokens)}`,
          `of ${count(result.consumed_tokens)} consumed / ${count(result.produced_tokens)}\u00a0produced`]);
  }
  for (const [title, value, detail] of figures) {
    byId("figures").append(element("div", [element("dt", title), element("dd.value", value), element("dd", detail)]));
  }
}

function drawCauses() {
  const unfit = casesWhere((variant) => !variant.fit);
  byId("open-cases").append(result.open_cases_hint);
  if (isTracked) {
    byId("causes-hint").append("An order fits if its steps so far follow the model, whether or not it has finished. ");
  }
  if (unfit === 0) {
    byId("causes-hint").append("Every case fits.");
    return;
  }
  byId("causes-hint").append(
    `${unfit === 1 ? "The one case that does not fit has" : `Each of the ${count(unfit)} cases that do not fit has`} ` +
    `at least one of these causes. ${isTracked ? "" : result.account.how_to_get_more}`);
  byId("causes").append(...growingTable(
    [["", "Cause"], [".number", "Cases"], [".share", "Share"]], [...result.causes.entries()],
    ([index, cause]) => [
      button("button.link", cause.text, () => listCases({ cause: index })),
      count(cause.cases),
      meter("span.meter", cause.cases / unfit),
    ], Infinity));
}

/** Ten equal bins below 1, from 0.5 or 0.9 if no case is lower, and one bin for 1 itself. */
function fitnessBins() {
  const lowest = variants.reduce((low, variant) => Math.min(low, variant.fitness ?? 1), 1);
  const width = lowest >= 0.9 ? 0.01 : lowest >= 0.5 ? 0.05 : 0.1;
  const edges = Array.from({ length: 11 }, (_, bin) => Number((1 - (10 - bin) * width).toFixed(2)));
  return edges.map((edge, bin) => ({
    tick: String(edge),
    range: bin < 10 ? `fitness from ${edge} to below ${edges[bin + 1]}` : "fitness 1",
    size: casesWhere(({ fitness }) => fitness !== null && fitness >= edge && fitness < (edges[bin + 1] ?? Infinity)),
  }));
}

function drawHistogram() {
  const bins = fitnessBins();
  const tallest = Math.max(1, ...bins.map((bin) => bin.size));
  for (const bin of bins) {
    const column = element(bin === bins.at(-1) ? "span.column.perfect" : "span.column");
    column.style.height = bin.size > 0 ? `max(2px, ${(9 * bin.size) / tallest}rem)` : "0";
    const label = `${bin.range}: ${counted(bin.size, "case")}`;
    byId("histogram").append(element(
      "div", [element("span", bin.size > 0 ? count(bin.size) : ""), column, element("span.tick", bin.tick)],
      { role: "listitem", "aria-label": label, title: label }));
  }
  const unrated = casesWhere((variant) => variant.fitness === null);
  const perfectButUnfit = casesWhere((variant) => variant.fitness === 1 && !variant.fit);
  byId("histogram-hint").append(
    unrated > 0 ? `The paper's counting leaves ${counted(unrated, "case")} with no fitness.`
      : perfectButUnfit > 0
        ? `The last bar includes ${counted(perfectButUnfit, "case")} with an activity that the model lacks.`
        : "Each bar runs from its label up to the next.");
  byId("fitness").hidden = false;
}

export function drawOverview() {
  drawScope();
  if (!isTracked) {
    drawFigures();
  }
  drawCauses();
  if (hasFitness) {
    drawHistogram();
  }
}
