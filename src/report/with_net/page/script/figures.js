// The main figures of the selected cases. The formulas are those of src/check/scoring, as docs/results.md has them.
import { fitnessText, hasFitness, isAligned, result } from "./data.js";
import { byId, element } from "./dom.js";
import { sumOver } from "./selection.js";
import { count, score } from "./wording.js";

/** @typedef {import("./data.js").Variant} Variant @typedef {[Variant, number][]} Sizes */

/** Missing, remaining, consumed and produced tokens as they weigh in the fitness. @param {Variant} variant */
function scoredTokens({ tokens, unknownEvents, ongoing }) {
  const unknown = result.scores_unknown_events && result.counting === "standard" ? unknownEvents : 0;
  const [missing, remaining, consumed, produced] = (tokens ?? []).map((each) => each + unknown);
  return ongoing ? [missing, missing, consumed, consumed] : [missing, remaining, consumed, produced];
}

/** @param {Sizes} sizes */
function replayFitness(sizes) {
  const [missing, remaining, consumed, produced] =
    [0, 1, 2, 3].map((i) => sumOver(sizes, (variant) => scoredTokens(variant)[i]));
  const mean = 0.5 * (1 - (consumed && missing / consumed)) + 0.5 * (1 - (produced && remaining / produced));
  return result.counting === "paper" && (consumed <= 0 || produced <= 0 || mean < 0 || mean > 1) ? null : mean;
}

/** A title, a value and a remark for each. @param {Sizes} sizes @param {number} all */
function fitnessFigures(sizes, all) {
  const [cost, worst] = [0, 1].map((i) => sumOver(sizes, ({ costs }) => costs?.[i] ?? 0));
  const [missing, remaining, consumed, produced] =
    [0, 1, 2, 3].map((i) => count(sumOver(sizes, ({ tokens }) => tokens?.[i] ?? 0)));
  const pooled = isAligned ? Math.max(0, 1 - (cost && cost / worst)) : replayFitness(sizes);
  const average = sizes.some(([{ fitness }]) => fitness === null) ? null
    : sumOver(sizes, ({ fitness }) => fitness ?? 0) / all;
  return [
    ["Log fitness", fitnessText(pooled), "over these cases; 1 is perfect"],
    ["Average trace fitness", fitnessText(average), "each case counts the same"],
    isAligned ? ["Steps missing or extra", count(cost), "the sum of the alignments' costs"]
      : ["Missing / remaining tokens", `${missing} / ${remaining}`,
        `of ${consumed} consumed / ${produced}\u00a0produced`],
  ];
}

/** @param {import("./selection.js").Selected} selected */
export function drawFigures({ sizes, cases: { length: all } }) {
  const fitting = sumOver(sizes, ({ fit }) => fit);
  const figures = [
    ["Fitting cases", `${score((100 * fitting) / all, 100, 1)}%`, `${count(fitting)} of ${count(all)}`],
    ...(hasFitness ? fitnessFigures(sizes, all) : []),
  ];
  byId("figures").replaceChildren(...figures.map(([title, value, detail]) =>
    element("div", [element("dt", title), element("dd.value", all > 0 ? value : "\u2013"), element("dd", detail)])));
}
