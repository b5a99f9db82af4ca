// Makes elements. Text from the inputs enters the page only through these, as text nodes.
import { count } from "./wording.js";

/** @typedef {Node | string | (Node | string)[]} Content */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const fieldById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} spec A tag and its classes, such as "td.number".
 * @param {Content} content
 * @param {Record<string, string>} attributes
 */
export function element(spec, content = [], attributes = {}) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  [content].flat().forEach((child) => node.append(child));
  return node;
}

/** @param {string} spec @param {Content} label @param {() => void} action @param {Record<string, string>} attributes */
export function button(spec, label, action, attributes = {}) {
  const node = element(spec, label, { type: "button", ...attributes });
  node.addEventListener("click", action);
  return node;
}

/** Where a control goes away, the keyboard carries on from what took its place. @param {HTMLElement} node */
export function takeFocus(node) {
  node.tabIndex = -1;
  node.focus({ preventScroll: true });
}

/** A bar that is filled to a share from 0 to 1. @param {string} spec @param {number} share */
export function meter(spec, share) {
  const fill = element("span");
  fill.style.setProperty("--share", `${100 * share}%`);
  return element(spec, fill, { "aria-hidden": "true" });
}

/**
 * A table that starts with ten rows, and grows on request and in print.
 * @template Item
 * @param {[spec: string, title: string][]} columns The spec holds the classes of the column's cells.
 * @param {Item[]} items
 * @param {(item: Item) => Content[]} cellsOf
 */
export function growingTable(columns, items, cellsOf, inPrint = 40) {
  const first = 10;
  const body = element("tbody");
  const more = button("button.more", "", () => {
    const drawn = body.children.length;
    grow(Math.max(drawn, 100));
    takeFocus(/** @type {HTMLElement} */ (body.children[drawn]));
  });
  /** @param {number} rows */
  function grow(rows) {
    for (const item of items.slice(body.children.length, body.children.length + rows)) {
      body.append(element("tr", cellsOf(item).map((cell, i) => element(`td${columns[i][0]}`, cell))));
    }
    more.hidden = body.children.length === items.length;
    more.replaceChildren(element("span.on-screen", "Show more. "),
      `These are ${count(body.children.length)} of ${count(items.length)}.`);
  }
  grow(first);
  let onScreen = 0;
  addEventListener("beforeprint", () => {
    onScreen = body.children.length;
    grow(Math.max(inPrint - onScreen, 0));
  });
  addEventListener("afterprint", () => {
    [...body.children].slice(onScreen).forEach((row) => row.remove());
    grow(0);
  });
  const head = element("tr", columns.map(([spec, title]) => element(`th${spec}`, title, { scope: "col" })));
  return [element("table", [element("thead", head), body]), more];
}
