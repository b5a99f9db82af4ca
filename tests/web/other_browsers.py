"""Drives Firefox and WebKitGTK with WebDriver's commands. Firefox takes them itself, so it needs no geckodriver."""

import contextlib
import http.client
import json
import os
import signal
import socket
import subprocess

from serving import PATIENCE, wait_until

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"


class Driven:
    """One tab. A subclass starts the browser, and carries the commands."""

    def __init__(self, folder, stack):
        """`stack` ends what is started."""
        self.folder = folder
        self.stack = stack
        self.env = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        self.env["HOME"] = str(folder)

    def launch(self, *command, **settings):
        log = self.stack.enter_context((self.folder / "browser.log").open("a"))
        settings = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log, "env": self.env, **settings}
        process = self.stack.enter_context(subprocess.Popen(command, start_new_session=True, **settings))
        self.stack.callback(self._end, process)
        return process

    @staticmethod
    def _end(process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)

    def command(self, name, path, element=None, **parameters):
        """Firefox knows a command by its name, and others by its path."""
        raise NotImplementedError

    def open(self, path):
        self.command("Navigate", "url", url=path.as_uri())

    def value(self, expression, *arguments):
        return self.command("ExecuteScript", "execute/sync", script=f"return {expression}", args=arguments)

    def texts(self, selector):
        """The text of each visible element that matches."""
        found = "[...document.querySelectorAll(arguments[0])]"
        return self.value(f"{found}.filter((node) => node.checkVisibility()).map((node) => node.textContent)", selector)

    def wait_for(self, selector, words=""):
        settled = f"body:not(:has([aria-busy=true])) :is({selector})"
        try:
            return wait_until(lambda: [text for text in self.texts(settled) if words in text])[0]
        except AssertionError as error:
            raise AssertionError(self.texts(".problem, [role=status]")) from error

    def find(self, selector):
        return self.command("FindElement", "element", using="css selector", value=selector)[ELEMENT]

    def click(self, selector):
        self.command("ElementClick", "click", self.find(selector))

    def type(self, selector, text):
        """Into a field for files, this is the file's path."""
        self.command("ElementSendKeys", "value", self.find(selector), text=str(text))

    def enter_frame(self):
        self.command("SwitchToFrame", "frame", id=0)

    def leave_frame(self):
        self.command("SwitchToParentFrame", "frame/parent")

    def saved_by(self, selector):
        """The text that a click hands to the browser to save."""
        self.value("""void (HTMLAnchorElement.prototype.click = () => {}, URL.createObjectURL = (blob) => {
            blob.text().then((text) => document.body.dataset.saved = text);
            return "blob:";
        }, delete document.body.dataset.saved)""")
        self.click(selector)
        return wait_until(lambda: self.value("document.body.dataset.saved"))


class Firefox(Driven):
    programs = ("firefox-esr",)

    def __init__(self, folder, stack):
        super().__init__(folder, stack)
        preferences = {"marionette.port": 0, "network.dns.disabled": True}
        (folder / "user.js").write_text(
            "".join(f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
        )
        self.launch("firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", folder)
        port_file = folder / "MarionetteActivePort"
        port = int(wait_until(lambda: port_file.exists() and port_file.read_text()))
        connection = stack.enter_context(socket.create_connection(("127.0.0.1", port), PATIENCE))
        self.line = stack.enter_context(connection.makefile("rwb"))
        self._receive()
        self.command("NewSession", None)

    def command(self, name, path, element=None, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{name}", {"id": element, **parameters} if element else parameters])
        self.line.write(f"{len(message)}:{message}".encode())
        self.line.flush()
        _, _, error, result = self._receive()
        assert error is None, error
        return result and result.get("value")

    def _receive(self):
        size = b""
        while (digit := self.line.read(1)) != b":":
            assert digit, "Firefox has ended"
            size += digit
        return json.loads(self.line.read(int(size)))


class WebKit(Driven):
    programs = ("WebKitWebDriver", "Xvfb")

    def __init__(self, folder, stack):
        super().__init__(folder, stack)
        screen = self.launch("Xvfb", "-displayfd", "1", "-nolisten", "tcp", stdout=subprocess.PIPE, text=True)
        self.env |= {"DISPLAY": f":{screen.stdout.readline().strip()}", "WEBKIT_DISABLE_COMPOSITING_MODE": "1"}
        # The driver cannot choose its port. While this socket is bound, the system gives that one to nobody else.
        holder = stack.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        self.port = holder.getsockname()[1]
        self.launch("WebKitWebDriver", "--host=127.0.0.1", f"--port={self.port}")
        wait_until(self._listens)
        self.session = self._post("/session", {"capabilities": {}})["sessionId"]

    def command(self, name, path, element=None, **parameters):
        return self._post(f"/session/{self.session}/{f'element/{element}/' if element else ''}{path}", parameters)

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def _post(self, path, body):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request("POST", path, json.dumps(body))
            response = connection.getresponse()
            value = json.load(response)["value"]
        assert response.status == 200, value
        return value
