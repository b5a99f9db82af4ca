// The page's way to its worker.
import { byId } from "../../src/report/with_net/page/script/dom.js";

/** @typedef {import("../shared/types.js").Progress} Progress */

const source = new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" });
const workerUrl = URL.createObjectURL(source);
const worker = new Worker(workerUrl);

/** @typedef {(value: unknown) => void} Settle */
/** @type {Map<number, {resolve: Settle, reject: Settle, tell?: (progress: Progress) => void}>} */
const waiting = new Map();
let requests = 0;

worker.addEventListener("message", ({ data: { id, value, failure, progress, helperPort } }) => {
  if (helperPort) {
    new Worker(workerUrl).postMessage({ helperPort }, [helperPort]);
    return;
  }
  // Requests are answered in order, so progress is that of the oldest.
  const [asker] = waiting.values();
  if (progress) {
    asker.tell?.(progress);
    return;
  }
  waiting.delete(id);
  (failure ? asker.reject : asker.resolve)(failure ?? value);
});

/** @type {import("../shared/types.js").Failure | undefined} */
let crash;
worker.addEventListener("error", ({ message }) => {
  crash = { text: `the page has stopped working (${message ?? "it did not load"}); open it again` };
  waiting.forEach(({ reject }) => reject(crash));
  waiting.clear();
});

/** WebKit lets no worker of a local page read a file, so that is done here. @param {File} file */
const bytesOf = (file) => file.arrayBuffer().catch(() =>
  Promise.reject({ text: `${file.name}: cannot be read; choose a file, and not a folder, and try again` }));

/**
 * Rejects with a Failure.
 * @param {import("../shared/types.js").Request} request @param {(progress: Progress) => void} [tell]
 * @returns {Promise<any>}
 */
export async function ask({ file, ...request }, tell) {
  const buffer = file && await bytesOf(file);
  return crash ? Promise.reject(crash) : new Promise((resolve, reject) => {
    waiting.set(++requests, { resolve, reject, tell });
    worker.postMessage({ id: requests, request, buffer }, buffer ? [buffer] : []);
  });
}

/** Ends the call to the server that is under way. */
export const cancel = () => worker.postMessage({ request: { do: "cancel" } });

export const startEngine = () => ask({ do: "start", module: byId("module").textContent });
