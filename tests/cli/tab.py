"""build/blindfit.html, as a user works it. The benchmark uses this too."""

import base64
import json
import time

from browser import Browser
from serving import PATIENCE


class Tab(Browser):
    def load(self, page, width=1280, record=True):
        """With `record`, `requests` and `calls_seen` cover the worker too."""
        self.call("Target.setAutoAttach", autoAttach=True, waitForDebuggerOnStart=False, flatten=True)
        self.open(page, width)
        self.wait_for("#invitation-step")
        if record:
            self.call("Network.enable", self.session_of("worker"))

    def session_of(self, kind):
        attached = [each for each in self._events("Target.attachedToTarget") if each["targetInfo"]["type"] == kind]
        return {"sessionId": attached[-1]["sessionId"]}

    def wait_for(self, selector, words="", patience=PATIENCE, every=0.05):
        """Until a visible element has these words, and the page is not at work on its steps."""
        deadline = time.monotonic() + patience
        while not (
            found := [text for text in self.texts(f"body:not(:has([aria-busy=true])) :is({selector})") if words in text]
        ):
            assert time.monotonic() < deadline, self.texts(".problem, [role=status]")
            time.sleep(every)
        return found[0]

    def choose(self, selector, *paths):
        field = self.call("Runtime.evaluate", expression=f"document.querySelector({json.dumps(selector)})")["result"]
        self.call("DOM.setFileInputFiles", files=[str(path) for path in paths], objectId=field["objectId"])

    def drop(self, selector, path):
        box = self.value(f"""{{ const zone = document.querySelector({json.dumps(selector)}).parentElement;
            zone.scrollIntoView(); zone.getBoundingClientRect().toJSON() }}""")
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.call("Input.dispatchDragEvent", type=kind, x=box["x"] + 20, y=box["y"] + 20, data=data)

    def set(self, selector, value):
        self.value(f"""{{ const field = document.querySelector({json.dumps(selector)});
            field.value = {json.dumps(value)};
            field.dispatchEvent(new Event("change", {{ bubbles: true }})) }}""")

    def press_and_release(self, selector, meanwhile=lambda: None):
        """With the mouse, which stays where it is."""
        box = self.value(f"""{{ const node = document.querySelector({json.dumps(selector)});
            node.scrollIntoView({{ block: "center" }}); node.getBoundingClientRect().toJSON() }}""")
        place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        self.call("Input.dispatchMouseEvent", type="mousePressed", button="left", clickCount=1, **place)
        meanwhile()
        self.call("Input.dispatchMouseEvent", type="mouseReleased", button="left", clickCount=1, **place)

    def prepare(self, invitation, log):
        self.choose("#invitation-file", invitation)
        self.wait_for("#log-step")
        self.choose("#log-files", log)
        self.wait_for("#review-step")

    def start(self):
        self.wait_for("#start:enabled")
        self.value("document.querySelector('#report').replaceChildren()")
        self.press_enter("#start")

    def result(self, folder, patience=PATIENCE):
        self.wait_for("#report iframe", patience=patience)
        return json.loads(self.download("#json", folder))

    def processes(self):
        return self.call("SystemInfo.getProcessInfo", {})["processInfo"]

    def calls_seen(self):
        """For each WebSocket, its address and its binary messages, each with its sender."""
        calls = {each["requestId"]: (each["url"], []) for each in self._events("Network.webSocketCreated")}
        senders = {"Network.webSocketFrameSent": "client", "Network.webSocketFrameReceived": "server"}
        for event in self.events:
            if event["method"] in senders and (frame := event["params"]["response"])["opcode"] == 2:
                calls[event["params"]["requestId"]][1].append(
                    (senders[event["method"]], base64.b64decode(frame["payloadData"]))
                )
        return list(calls.values())
