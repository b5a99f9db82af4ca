// The last sheets of a print, with the ids that the list of cases has no room for.
import { IDS_PER_VARIANT } from "./columns.js";
import { byId, element } from "./dom.js";

/** @typedef {import("./columns.js").Row} Row @typedef {import("./columns.js").Match} Match */

const IDS_PER_PARAGRAPH = 500;

/** An element for each id is slow to lay out, so only those that might run from right to left get one. */
const printedId = (/** @type {Match} */ { each: { id } }) => (/^[ -~]*$/u.test(id) ? id : element("bdi", id));

/** @param {import("./dom.js").Content} title @param {Match[]} matches */
function idParagraphs(title, matches) {
  return Array.from({ length: Math.ceil(matches.length / IDS_PER_PARAGRAPH) }, (_, i) => {
    const ids = matches.slice(i * IDS_PER_PARAGRAPH, (i + 1) * IDS_PER_PARAGRAPH).map(printedId);
    return element("p", [i === 0 ? element("strong", title) : "", ...ids.flatMap((id) => [", ", id]).slice(1)]);
  });
}

/** @param {Row[]} rows @param {number} drawn So many of them are in the table. */
export function drawPrintedIds(rows, drawn) {
  const paragraphs = element("div", [
    ...rows.slice(0, drawn).filter(({ matches }) => matches.length > IDS_PER_VARIANT)
      .flatMap(({ matches }) => idParagraphs(["The variant of ", printedId(matches[0]), ": "], matches)),
    ...idParagraphs("In no row of the table: ", rows.slice(drawn).flatMap(({ matches }) => matches)),
  ]);
  paragraphs.normalize();
  byId("printed-ids").replaceChildren(element("h2", "The ids of the listed cases"), paragraphs);
  byId("printed-ids").hidden = paragraphs.children.length === 0;
}
