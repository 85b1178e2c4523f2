"""Just enough of the Language Server Protocol to question rust-analyzer about one file."""

import json
import subprocess
from pathlib import Path
from typing import Any

Json = Any
CONTENT_MODIFIED = -32801


class Client:
    def __init__(self, program: str, crate: Path) -> None:
        self.path = crate / "src" / "lib.rs"
        self.document = {"uri": self.path.as_uri()}
        self.text = self.path.read_text()
        self.serial = 0
        self.server = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=crate)
        capabilities = {
            "experimental": {"serverStatusNotification": True},
            "textDocument": {"diagnostic": {}, "hover": {"contentFormat": ["markdown"]}},
        }
        options = {
            "checkOnSave": False,
            "cachePriming": {"enable": False},
            "diagnostics": {"experimental": {"enable": True}},
        }
        self.request("initialize", rootUri=crate.as_uri(), capabilities=capabilities, initializationOptions=options)
        self.notify("initialized")
        while not ((status := self.receive().get("params") or {}).get("quiescent")):
            pass
        assert status["health"] == "ok", status
        self.notify(
            "textDocument/didOpen",
            textDocument={**self.document, "languageId": "rust", "version": 0, "text": self.text},
        )

    def close(self) -> None:
        self.server.kill()
        self.server.communicate()

    def send(self, message: Json) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Json:
        assert self.server.stdout
        headers = dict(line.decode().split(":") for line in iter(self.server.stdout.readline, b"\r\n"))
        message = json.loads(self.server.stdout.read(int(headers["Content-Length"])))
        if "id" in message and "method" in message:
            self.send({"id": message["id"], "result": None})
        return message

    def notify(self, method: str, **params: Json) -> None:
        self.send({"method": method, "params": params})

    def request(self, method: str, **params: Json) -> Json:
        self.serial += 1
        self.send({"id": self.serial, "method": method, "params": params})
        while (message := self.receive()).get("id") != self.serial or "method" in message:
            pass
        if message.get("error", {}).get("code") == CONTENT_MODIFIED:
            return self.request(method, **params)
        assert "error" not in message, message
        return message["result"]

    def show(self, text: str) -> None:
        """Replaces the text, as typing would."""
        self.serial += 1
        self.text = text
        document = {**self.document, "version": self.serial}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])

    def ask(self, method: str, offset: int, **params: Json) -> Json:
        before = self.text[:offset]
        position = {"line": before.count("\n"), "character": offset - before.rfind("\n") - 1}
        return self.request(f"textDocument/{method}", textDocument=self.document, position=position, **params)

    def offset(self, position: Json) -> int:
        lines = self.text.splitlines(keepends=True)
        return sum(map(len, lines[: position["line"]])) + int(position["character"])

    def problems(self) -> list[str]:
        """The errors and warnings that rust-analyzer finds by itself."""
        items = self.request("textDocument/diagnostic", textDocument=self.document)["items"]
        return [f"{item['range']['start']['line'] + 1}: {item['message']}" for item in items if item["severity"] <= 2]
