"""Runs one of the commands, and reads its lines of JSON."""

from __future__ import annotations

import json
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import IO, Any

from ._errors import Error, coded

# This long a command may take to end in good order, before it is killed.
_GRACE_SECONDS = 2


def _find(name: str) -> str:
    """The command of this package's own installation, whose environment may not be activated."""
    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("fzn2lp") or []:
            if file.name in (name, f"{name}.exe") and Path(str(file.locate())).is_file():
                return str(Path(str(file.locate())).resolve())
    found = shutil.which(name)
    if found is None:
        raise Error(f"the command {name} is missing: install the package fzn2lp again")
    return found


def _end(process: subprocess.Popen[str], messages: IO[bytes], *, ends_with_input: bool) -> None:
    assert process.stdin and process.stdout
    with suppress(OSError):
        process.stdin.close()
    process.stdout.close()
    if not ends_with_input:
        process.terminate()
    try:
        process.wait(_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        # Its watchdog then ends MiniZinc and clingo.
        process.kill()
        process.wait()
    messages.close()


class Command:
    """It ends when it is closed or collected, and with its input if Python is killed."""

    def __init__(
        self, name: str, arguments: Sequence[str], *, failure: type[Error], is_server: bool
    ) -> None:
        self._failure = failure
        self._messages = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [_find(name), *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._messages,
            encoding="utf-8",
            # A Ctrl-C that the program catches must not end a model's server.
            start_new_session=is_server,
        )
        self.close = weakref.finalize(
            self, _end, self._process, self._messages, ends_with_input=is_server
        )

    def messages(self) -> str:
        """What it has written to standard error. It must be waiting, or have ended."""
        self._messages.seek(0)
        return self._messages.read().decode(errors="replace").strip()

    def send(self, line: str) -> None:
        assert self._process.stdin
        # If it has ended, the next read says why.
        with suppress(OSError):
            self._process.stdin.write(line + "\n")
            self._process.stdin.flush()

    def read(self) -> Any:
        """Its next line, unless that reports an error."""
        assert self._process.stdout
        try:
            line = self._process.stdout.readline()
        except BaseException:
            # The reply that is still to come would be taken for that of a later request.
            self._process.terminate()
            self.close()
            raise
        # A command that is killed has no last line.
        reply = json.loads(line) if line.endswith("\n") else {"type": "error", "code": "system"}
        if reply.get("type") == "refusal":
            raise coded(self._failure, reply["code"], reply["message"])
        if reply.get("type") != "error":
            return reply
        status = self._process.wait()
        message = self.messages() or f"the command has ended with status {status}"
        self.close()
        raise coded(self._failure, reply["code"], message)
