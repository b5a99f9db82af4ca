// What the charts by time and by value measure: the share of each group that fits or, once the reader has picked
// cases by how they fared, the share that fared so.
import { isTracked } from "./data.js";
import { casesPassing } from "./selection.js";
import { score } from "./wording.js";

/**
 * @typedef {import("./data.js").Case} Case
 * @typedef {import("./selection.js").Selected} Selected
 * @typedef {{key: string, size: number, hits: number}} Group
 */

/** @param {Selected} selected */
export function measureOf({ filters }) {
  const outcomes = filters.filter(({ isOutcome }) => isOutcome);
  const isFit = outcomes.length === 0;
  const noun = isTracked ? "orders" : "cases";
  return {
    isFit,
    title: `${isFit ? "Fitting" : "Matching"} ${noun}`,
    hint: isFit ? "" : `The share of ${noun} that match ${outcomes.map(({ words }) => `\u201c${words}\u201d`)
      .join(" and ")}. `,
    /** @param {Case} each */
    isHit: (each) => (isFit ? each.variant.fit : outcomes.every(({ test }) => test(each))),
  };
}

/** @param {Selected} selected @param {string} ownFilter @param {(each: Case) => string} keyOf */
export function groupsBy(selected, ownFilter, keyOf) {
  const { isHit } = measureOf(selected);
  /** @type {Map<string, Group>} */
  const groups = new Map();
  for (const each of casesPassing(selected.besides(ownFilter).filter(({ isOutcome }) => !isOutcome))) {
    const key = keyOf(each);
    const group = groups.get(key) ?? { key, size: 0, hits: 0 };
    group.size += 1;
    group.hits += isHit(each) ? 1 : 0;
    groups.set(key, group);
  }
  return groups;
}

/** Never 0% or 100% by rounding. @param {Group} group */
export const shareText = ({ size, hits }) =>
  (hits > 0 && 200 * hits < size ? "<1%" : `${score((100 * hits) / size, 100, 0)}%`);
