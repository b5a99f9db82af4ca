// Has further Workers, which run this same script, encrypt the zeros that a batch needs. src/tab/zeros.hpp says why.
import { call, callForBytes, moduleBinary, startModule } from "./module.js";

/** @typedef {{step: "take_key", binary: Uint8Array, key: Uint8Array} | {step: "make" | "forget"}} Errand */

const MOST_HELPERS = 3;
const ZEROS_WORTH_A_HELPER = 200;

/**
 * In a further Worker.
 * @param {MessagePort} port
 */
export function runErrands(port) {
  /** @param {Errand} errand */
  async function run(errand) {
    const request = { do: "zeros", step: errand.step };
    if (errand.step === "take_key") {
      await startModule(errand.binary);
      call(request, errand.key);
      errand.key.fill(0);
      port.postMessage(null);
    } else if (errand.step === "make") {
      const zero = callForBytes(request);
      port.postMessage(zero, [zero.buffer]);
    } else {
      call(request);
      close();
    }
  }
  let errands = Promise.resolve();
  port.onmessage = ({ data }) => {
    errands = errands.then(() => run(data)).catch(() => close());
  };
}

/**
 * The helpers of one attempt, and so of one key. The batch never waits for them: it makes what it lacks.
 * @param {(work: (event: MessageEvent) => void) => (event: MessageEvent) => void} guarded
 */
export function zeroHelpers(guarded) {
  /** @type {MessagePort[]} */
  const hired = [];
  /** @type {Map<MessagePort, number>} For those that are ready, how many zeros each owes. */
  const owed = new Map();

  function hire() {
    const { port1: helper, port2: theirs } = new MessageChannel();
    postMessage({ helperPort: theirs }, { transfer: [theirs] });  // In a local file, only the page may start a Worker.
    helper.onmessage = guarded(({ data: zero }) => {
      owed.set(helper, (owed.get(helper) ?? 1) - 1);
      if (zero) {
        call({ do: "zeros", step: "add" }, zero);
        zero.fill(0);
      }
      order();
    });
    const key = callForBytes({ do: "zeros", step: "key" });
    helper.postMessage({ step: "take_key", binary: moduleBinary(), key }, [key.buffer]);
    hired.push(helper);
  }

  /** Says whether any helper is at work. */
  function order() {
    const { needed, room } = call({ do: "zeros", step: "demand" });
    const useful = Math.min(MOST_HELPERS, navigator.hardwareConcurrency - 1, Math.floor(needed / ZEROS_WORTH_A_HELPER));
    while (hired.length < useful) {
      hire();
    }
    for (const [helper, count] of owed) {
      const share = Math.max(count, Math.floor(room / owed.size));
      for (let more = count; more < share; ++more) {
        helper.postMessage({ step: "make" });
      }
      owed.set(helper, share);
    }
    return owed.size > 0;
  }

  function dismiss() {
    for (const helper of hired) {
      helper.onmessage = ({ data: zero }) => zero?.fill(0);
      helper.postMessage({ step: "forget" });
    }
  }

  return { order, dismiss };
}
