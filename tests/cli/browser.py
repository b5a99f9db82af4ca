"""Drives headless Chromium with its DevTools protocol, over two pipes."""

import base64
import json
import os
import select
import shutil
import subprocess

FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--hide-scrollbars",
    "--disable-back-forward-cache",
]


class Browser:
    """One tab. `problems` and `requests` hold the errors and the addresses asked for since the last `open`."""

    def __init__(self, program, profile, env=None):
        flags = [*FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        # Chromium reads descriptor 3 and writes descriptor 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, env=env)
        self.unread = b""
        self.calls = 0
        self.events = []
        self.session = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")

    def close(self):
        self.process.stdin.close()  # Chromium ends when its pipe does.
        with self.process:
            try:
                self.process.wait(timeout=60)
            finally:
                self.process.kill()

    def call(self, method, session=None, **params):
        """`session` is that of a worker or a frame, or {} for the browser, in place of the tab's."""
        self.calls += 1
        request = {
            "id": self.calls,
            "method": method,
            "params": params,
            **(self.session if session is None else session),
        }
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (message := self._receive()).get("id") != self.calls:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, path, width=1280):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900, deviceScaleFactor=1, mobile=False)
        self._await("Page.loadEventFired", lambda: self.call("Page.navigate", url="about:blank"))
        self.events.clear()
        self._await("Page.loadEventFired", lambda: self.call("Page.navigate", url=path.resolve().as_uri()))

    def leave_and_come_back(self):
        self._await("Page.loadEventFired", lambda: self.call("Page.navigate", url="about:blank"))
        history = self.call("Page.getNavigationHistory")
        before = history["entries"][history["currentIndex"] - 1]["id"]
        self._await("Page.loadEventFired", lambda: self.call("Page.navigateToHistoryEntry", entryId=before))
        self.value("new Promise((done) => setTimeout(done))")  # The browser restores the form after the load.

    def reload(self):
        self._await("Page.loadEventFired", lambda: self.call("Page.reload"))

    def go_back(self):
        """One step within the page."""
        self.value("new Promise((done) => { addEventListener('popstate', () => done()); history.back() })")

    def value(self, expression, session=None):
        answer = self.call("Runtime.evaluate", session, expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector):
        """The text of each visible element that matches."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.value(f"{found}.filter((node) => node.checkVisibility()).map((node) => node.textContent)")

    def click(self, selector):
        self.value(f"document.querySelector({json.dumps(selector)}).click()")

    def point_at(self, selector, text=""):
        """Scrolls to the first match that has this text, and clicks it with the mouse. Nothing may cover it."""
        x, y = self.value(f"""{{
            const node = [...document.querySelectorAll({json.dumps(selector)})]
                .find((each) => each.textContent.includes({json.dumps(text)}));
            node.scrollIntoView({{ block: "nearest" }});
            const box = node.getBoundingClientRect();
            [box.x + box.width / 2, box.y + box.height / 2] }}""")
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def boxes(self, selector):
        """Where on the screen each visible match lies."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})].filter((node) => node.checkVisibility())"
        return self.value(f"{found}.map((node) => node.getBoundingClientRect().toJSON())")

    def type(self, selector, text):
        """Replaces the text of a field, as a user would."""
        self.value(f"{{ const field = document.querySelector({json.dumps(selector)}); field.focus(); field.select() }}")
        self.call("Input.insertText", text=text)

    def press_enter(self, selector=None):
        """On the element that matches, or else on the one that has the focus."""
        if selector:
            self.value(f"document.querySelector({json.dumps(selector)}).focus()")
        self.call("Input.dispatchKeyEvent", type="keyDown", key="Enter", windowsVirtualKeyCode=13, text="\r")
        self.call("Input.dispatchKeyEvent", type="keyUp", key="Enter", windowsVirtualKeyCode=13)

    def download(self, selector, folder):
        """The text of the file that a click saves."""
        self.call("Browser.setDownloadBehavior", behavior="allowAndName", downloadPath=str(folder), eventsEnabled=True)
        event = self._await("Browser.downloadProgress", lambda: self.click(selector))
        while event["state"] == "inProgress":
            event = self._await("Browser.downloadProgress", lambda: None)
        return (folder / event["guid"]).read_bytes().decode()

    def printed(self, path):
        """Prints to a PDF file, and gives the text of each sheet."""
        if shutil.which("pdftotext") is None:
            import pytest  # Here, since the benchmark has none.

            pytest.skip("pdftotext is not installed")
        path.write_bytes(base64.b64decode(self.call("Page.printToPDF")["data"]))
        return subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True).stdout.split("\f")

    def broken_words(self, selector):
        """The words within the matching elements that run over the end of a line."""
        return self.value(f"""[...document.querySelectorAll({json.dumps(f":is({selector}) *")})]
            .flatMap((parent) => [...parent.childNodes].filter((node) => node instanceof Text))
            .flatMap((node) => [...node.data.matchAll(/\\w+/g)].filter((word) => {{
                const range = new Range();
                range.setStart(node, word.index);
                range.setEnd(node, word.index + word[0].length);
                return range.getClientRects().length > 1;
            }}).map(String))""")

    def screenshot(self, path, height=None):
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        clip = {**size, "height": height or size["height"], "scale": 1}
        path.write_bytes(
            base64.b64decode(self.call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)["data"])
        )

    @property
    def problems(self):
        return self._events("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening")

    @property
    def download_names(self):
        return [event["suggestedFilename"] for event in self._events("Browser.downloadWillBegin")]

    @property
    def requests(self):
        return [event["request"]["url"] for event in self._events("Network.requestWillBeSent")]

    def _events(self, *methods):
        return [event["params"] for event in self.events if event["method"] in methods]

    def _await(self, method, action):
        """The latest event of this kind, once the action has brought one."""
        before = len(self._events(method))
        action()
        while len(self._events(method)) == before:
            self._receive()
        return self._events(method)[-1]

    def _receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], 300)[0], "Chromium does not answer"
            piece = self.process.stdout.read(1 << 20)
            assert piece, "Chromium has ended"
            self.unread += piece
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message
