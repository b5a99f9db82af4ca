// The bar that stays in view while any filter is on: what is chosen, how many cases that leaves, and the way back.
import { choose, everything } from "./choice.js";
import { cases, caseNoun } from "./data.js";
import { button, byId, takeFocus } from "./dom.js";
import { count, counted } from "./wording.js";

export function filterBar() {
  const bar = byId("selection");
  byId("to-list").addEventListener("click", () => dispatchEvent(new Event("visit")));
  /** @param {Partial<import("./choice.js").Choice>} change */
  function lift(change) {
    choose(change);
    takeFocus(byId(bar.hidden ? "report" : "selection"));
  }
  byId("lift-all").addEventListener("click", () => lift({
    ...everything, status: undefined, cause: undefined, period: undefined, variant: undefined,
  }));
  // The list's headings, and whatever is scrolled to, stop below the bar.
  const makeRoom = () => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
  addEventListener("resize", makeRoom);
  return (/** @type {import("./selection.js").Selected} */ { filters, cases: chosen }) => {
    bar.hidden = filters.length === 0;
    byId("chosen").textContent = `${count(chosen.length)} of ${counted(cases.length, caseNoun)}`;
    byId("filters").replaceChildren(...filters.map((filter) =>
      button("button.filter", filter.words, () => lift(filter.lift), { title: "Lift this filter" })));
    byId("lift-all").hidden = filters.length < 2;
    makeRoom();
  };
}
