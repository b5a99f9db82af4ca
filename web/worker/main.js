// The worker, which holds the log and does all the work. It answers the page's requests one after another.
import { carryCall } from "./line.js";
import { call, callForBytes, EngineError, startModule } from "./module.js";
import { runErrands } from "./zeros.js";

/** @typedef {import("../shared/types.js").Request} Request */

/** @type {import("../shared/types.js").Invitation} */
let invitation;
let stopper = new AbortController();

/** @param {import("../shared/types.js").Progress} progress */
const tell = (progress) => postMessage({ progress });

/** @param {Request} request @param {Uint8Array} bytes Of its file. */
async function answer(request, bytes) {
  switch (request.do) {
    case "start":
      return startModule(Uint8Array.from(atob(String(request.module)), (character) => character.charCodeAt(0)));
    case "invite":
      return (invitation = call(request, bytes));
    case "connect":
      call({ do: "ask_offer" });
      await carryCall(invitation, (stopper = new AbortController()).signal, tell);
      return call({ do: "offered" });
    case "run": {
      const start = performance.now();
      stopper = new AbortController();
      while (call({ do: "next_batch" })) {
        await carryCall(invitation, stopper.signal, tell);
      }
      return call({ do: "finish", seconds: (performance.now() - start) / 1000 });
    }
    case "format":
    case "write_map":
      return new Blob([callForBytes(request)]);
    default:
      return call(request, bytes);
  }
}

let queue = Promise.resolve();
addEventListener("message", ({ data: { id, request, buffer, helperPort } }) => {
  if (helperPort) {
    runErrands(helperPort);
    return;
  }
  if (request.do === "cancel") {
    stopper.abort();
    return;
  }
  const bytes = new Uint8Array(buffer ?? 0);
  queue = queue.then(() => answer(request, bytes)).then((value) => postMessage({ id, value }), (error) => {
    const fault = { text: `a fault in blindfit itself: ${error}; open the page again, and please report it` };
    postMessage({ id, failure: error instanceof EngineError ? error.failure : fault });
  });
});
