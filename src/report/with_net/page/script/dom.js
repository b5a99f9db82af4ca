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

/**
 * A button that is on or off.
 * @param {string} spec @param {Content} label @param {string} key Names it from one drawing to the next.
 * @param {boolean} isOn @param {(on: boolean) => void} turn @param {Record<string, string>} attributes
 */
export const toggle = (spec, label, key, isOn, turn, attributes = {}) =>
  button(spec, label, () => turn(!isOn), { "aria-pressed": String(isOn), "data-key": key, ...attributes });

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
 * Adds a table that starts with ten rows, and grows on request and in print. Gives what fills it, anew each time.
 * @param {HTMLElement} parent
 */
export function growingTable(parent, inPrint = 40) {
  const [head, body] = [element("thead"), element("tbody")];
  const table = element("table", [head, body]);
  let onScreen = 10;
  let size = 0;
  /** @type {(at: number) => HTMLElement} */
  let rowAt;
  const more = button("button.more", "", () => {
    const drawn = onScreen;
    onScreen += Math.max(onScreen, 100);
    show(onScreen);
    takeFocus(/** @type {HTMLElement} */ (body.children[drawn]));
  });
  /** @param {number} wanted */
  function show(wanted) {
    const rows = Math.min(wanted, size);
    [...body.children].slice(rows).forEach((row) => row.remove());
    for (let at = body.children.length; at < rows; at += 1) {
      body.append(rowAt(at));
    }
    table.hidden = size === 0;
    more.hidden = rows === size;
    more.replaceChildren(element("span.on-screen", "Show more. "), `These are ${count(rows)} of ${count(size)}.`);
  }
  addEventListener("beforeprint", () => show(Math.max(inPrint, onScreen)));
  addEventListener("afterprint", () => show(onScreen));
  parent.append(table, more);

  /**
   * @template Item
   * @param {[spec: string, title: string][]} columns The spec holds the classes of the column's cells.
   * @param {Item[]} items
   * @param {(item: Item) => Content[]} cellsOf
   */
  function fill(columns, items, cellsOf) {
    size = items.length;
    rowAt = (at) => element("tr", cellsOf(items[at]).map((cell, i) =>
      element(`td${columns[i][0]}`, cell, { "data-title": columns[i][1] })));
    head.replaceChildren(element("tr", columns.map(([spec, title]) => element(`th${spec}`, title, { scope: "col" }))));
    body.replaceChildren();
    show(onScreen);
  }
  return fill;
}
