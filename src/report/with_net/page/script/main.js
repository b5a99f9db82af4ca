// Draws the report, and again whenever the choice changes. The build joins these modules into the page's one script.
import { breakdownCharts } from "./breakdowns.js";
import { currentChoice, remember } from "./choice.js";
import { isTracked } from "./data.js";
import { byId, takeFocus } from "./dom.js";
import { drawEvidence, leftOverCharts } from "./evidence.js";
import { drawFigures } from "./figures.js";
import { filterBar } from "./filter_bar.js";
import { setUpListing } from "./listing.js";
import { netCharts } from "./net.js";
import { setUpOrders } from "./orders.js";
import { drawScope, overviewCharts } from "./overview.js";
import { selectionOf } from "./selection.js";
import { drawTimeline } from "./timeline.js";

drawScope();
drawEvidence();

/** Each of these draws one part of the page for the selected cases. */
const parts = [isTracked ? setUpOrders() : drawFigures, ...overviewCharts(), drawTimeline, ...breakdownCharts(),
  setUpListing(), ...netCharts(), ...leftOverCharts(), filterBar()];

function drawParts() {
  const selected = selectionOf(currentChoice());
  parts.forEach((draw) => draw(selected));
}

/** @type {?Element} The last that was clicked or changed. Safari gives no focus to a button that is clicked. */
let lastUsed = null;
for (const kind of ["click", "input"]) {
  addEventListener(kind, ({ target }) => (lastUsed = target instanceof Element ? target : null), { capture: true });
}

/** Parts grow and shrink, but the one in use stays where it is on the screen, and its control keeps the focus. */
function drawInPlace() {
  const key = document.activeElement?.getAttribute("data-key");
  const anchor = lastUsed?.closest("section, #figures") ??
    [...document.querySelectorAll("main section")].find((part) => part.getBoundingClientRect().bottom > 0);
  const top = anchor?.getBoundingClientRect().top ?? 0;
  const isAtTop = scrollY === 0;
  drawParts();
  if (!isAtTop) {
    scrollBy(0, (anchor?.getBoundingClientRect().top ?? 0) - top);
  }
  const control = [...document.querySelectorAll("button")].find((each) => each.dataset.key === key);
  if (control) {
    control.focus({ preventScroll: true });
  } else if (key && anchor instanceof HTMLElement) {
    takeFocus(anchor);
  }
}

addEventListener("choice", drawInPlace);
addEventListener("popstate", () => {
  drawParts();
  const { top } = currentChoice();
  if (top !== undefined) {  // A browser may have tried while the list was still short.
    scrollTo(0, top);
    remember({ top: undefined });
  }
});
byId("report").hidden = false;
drawParts();
