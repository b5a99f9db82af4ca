// The top of the page: the headline, what was dropped or doubted, the causes, and the spread of fitness.
import { choose, listCases } from "./choice.js";
import { caseNoun, cases, hasFitness, isTracked, result, variants } from "./data.js";
import { button, byId, element, growingTable, meter, toggle } from "./dom.js";
import { casesPassing, sumOver, variantSizes } from "./selection.js";
import { count, counted } from "./wording.js";

/** @typedef {import("./selection.js").Selected} Selected */

/** Of the whole log. */
export function drawScope() {
  const sizes = variantSizes(cases);
  const events = sumOver(sizes, (variant) => variant.trace.length);
  const dropped = result.dropped_events;
  const ongoing = isTracked ? 0 : sumOver(sizes, (variant) => variant.ongoing);
  byId("scope").append([
    counted(cases.length, caseNoun) + (ongoing > 0 ? ` (${count(ongoing)} ongoing)` : ""),
    counted(events, "event") + (dropped > 0 ? ` (${count(dropped)} more were dropped)` : ""),
    counted(variants.length, "variant"),
    result.engine === "clear" ? "checked without encryption" : `checked under encryption (${result.engine})`,
  ].join(" \u00b7 "));
  byId("limit").append(result.limits.join(" "));
  for (const { level, text } of result.notes) {
    byId(level === "warning" ? "warnings" : "notes").append(element("li", text));
  }
}

/** @param {number} unfit @param {number} all @param {boolean} isFiltered */
function causesHint(unfit, all, isFiltered) {
  const meaning = !isTracked ? ""
    : "An order fits if its steps so far follow the model, whether or not it has finished. ";
  if (unfit === 0) {
    return meaning + (all === 0 ? "No case matches." : isFiltered ? "Each of these cases fits." : "Every case fits.");
  }
  return meaning +
    `${unfit === 1 ? "The one case that does not fit has" : `Each of the ${count(unfit)} cases that do not fit has`} ` +
    `at least one of these causes. ${isTracked ? "" : result.account.how_to_get_more}`;
}

function causesChart() {
  const fill = growingTable(byId("causes"), Infinity);
  return (/** @type {Selected} */ { choice, besides }) => {
    const filters = besides("cause");
    const some = casesPassing(filters);
    const sizes = variantSizes(some);
    const unfit = sumOver(sizes, (variant) => !variant.fit);
    const causes = result.causes.map(({ text }) => ({ text, size: 0 }));
    for (const [{ findings }, size] of sizes) {
      new Set(findings.map(({ cause }) => cause)).forEach((cause) => (causes[cause].size += size));
    }
    byId("causes-hint").textContent = causesHint(unfit, some.length, filters.length > 0);
    byId("open-cases").textContent = filters.length > 0 ? "" : result.hints.open_cases;  // It counts the whole log.
    fill([["", "Cause"], [".number", "Cases"], [".share", "Share"]],
      causes.filter(({ size }) => size > 0).sort((a, b) => b.size - a.size), ({ text, size }) => [
        toggle("button.link", text, `cause ${text}`, text === choice.cause,
          (on) => choose(on ? { cause: text, view: "cases" } : { cause: undefined })),
        button("button.tally", count(size), () => listCases({ cause: text }), { title: "List them" }),
        meter("span.meter", size / unfit),
      ]);
  };
}

/**
 * Ten equal bins below 1, from 0.5 or 0.9 if no case of the log is lower, and one bin for 1 itself.
 * @param {Selected["sizes"]} sizes
 */
function fitnessBins(sizes) {
  const lowest = variants.reduce((low, variant) => Math.min(low, variant.fitness ?? 1), 1);
  const width = lowest >= 0.9 ? 0.01 : lowest >= 0.5 ? 0.05 : 0.1;
  const edges = Array.from({ length: 11 }, (_, bin) => Number((1 - (10 - bin) * width).toFixed(2)));
  return edges.map((edge, bin) => ({
    tick: String(edge),
    range: bin < 10 ? `fitness from ${edge} to below ${edges[bin + 1]}` : "fitness 1",
    size: sumOver(sizes,
      ({ fitness }) => fitness !== null && fitness >= edge && fitness < (edges[bin + 1] ?? Infinity)),
  }));
}

/** @param {Selected} selected */
function drawHistogram({ sizes }) {
  const bins = fitnessBins(sizes);
  const tallest = Math.max(1, ...bins.map((bin) => bin.size));
  byId("histogram").replaceChildren();
  for (const bin of bins) {
    const column = element(bin === bins.at(-1) ? "span.column.perfect" : "span.column");
    column.style.height = bin.size > 0 ? `max(2px, ${(9 * bin.size) / tallest}rem)` : "0";
    const label = `${bin.range}: ${counted(bin.size, "case")}`;
    byId("histogram").append(element(
      "div", [element("span", bin.size > 0 ? count(bin.size) : ""), column, element("span.tick", bin.tick)],
      { role: "listitem", "aria-label": label, title: label }));
  }
  const unrated = sumOver(sizes, (variant) => variant.fitness === null);
  const perfectButUnfit = sumOver(sizes, (variant) => variant.fitness === 1 && !variant.fit);
  byId("histogram-hint").replaceChildren(
    unrated > 0 ? `The paper's counting leaves ${counted(unrated, "case")} with no fitness.`
      : perfectButUnfit > 0
        ? `The last bar includes ${counted(perfectButUnfit, "case")} with an activity that the model lacks.`
        : "Each bar runs from its label up to the next.");
  byId("fitness").hidden = false;
}

export const overviewCharts = () => [causesChart(), ...(hasFitness ? [drawHistogram] : [])];
