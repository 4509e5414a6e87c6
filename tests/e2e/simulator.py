"""Runs edipsim for a test, and works its control interface."""

import json
import os
import re
import select
import socket
import subprocess
import threading
from pathlib import Path

from PIL import Image

from harness import BUILD, PATIENCE


class Simulator:
    """`Simulator("edip128", directory, "--baud", 9600)`. Each needs a directory of its own.

    `width` and `height` are those of orientation 0. With `--http`, `url` is the page's address.
    """

    def __init__(self, model, directory, *extra_args):
        self.model = model
        self.directory = Path(directory)
        self.directory.mkdir(parents=True, exist_ok=True)
        self.link = self.directory / "display"
        self.allow_problems = False
        self._log = self.directory / "edipsim.log"
        self._lock = threading.Lock()
        self._stopped = False
        program = BUILD.resolve() / "edipsim"
        # The socket is named from within the directory, whose path may be too long for one.
        command = [program, "--model", model, "--link", self.link.absolute()]
        command += ["--control", "display.control", *extra_args]
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [str(word) for word in command],
                cwd=self.directory,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self._connect()
        state = self.state()
        self.width, self.height = state["width"], state["height"]

    def _connect(self):
        with self.process.stdout as output:
            ready = output.readline() if select.select([output], [], [], PATIENCE)[0] else ""
        if "is ready" not in ready:
            self.process.kill()
            self.process.wait()
            raise AssertionError(f"edipsim did not start:\n{self.log()}")
        address = re.search(r"http://\S+", ready)
        self.url = address and address.group()
        folder = os.open(self.directory, os.O_PATH)
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE)
            connection.connect(f"/proc/self/fd/{folder}/display.control")
            self._control = connection.makefile("rw", encoding="utf-8")
        os.close(folder)

    def log(self):
        """What it has printed on standard error: problems, and commands with `--trace`."""
        return self._log.read_text(errors="replace")

    def control(self, *words, check=True):
        """One action, such as `control("input", 3, 0)`. Unless `check` is off, it must succeed."""
        line = " ".join(re.sub(r"([\\\s])", r"\\\1", str(word)) for word in words)
        with self._lock:
            self._control.write(line + "\n")
            self._control.flush()
            answer = self._control.readline()
        assert answer, f"edipsim has died:\n{self.log()}"
        reply = json.loads(answer)
        assert reply["ok"] or not check, f"{line}: {reply['error']['message']}"
        return reply

    def press(self, x, y):
        return self.control("press", x, y)

    def state(self, address=None):
        return self.control(*self._display(address), "state")

    def picture(self, address=None):
        """The glass with no cursor or backlight, in blink phase one; on mono, drawn is white."""
        path = self.directory.absolute() / f"glass-{threading.get_ident()}.png"
        self.control(*self._display(address), "png", path, "plain")
        with Image.open(path) as image:
            return image.convert("RGB")

    @staticmethod
    def _display(address):
        return () if address is None else ("address", address)

    def stop(self):
        """Fails on a crash, a sanitizer's report or, unless `allow_problems`, any problem."""
        if self._stopped:
            return
        self._stopped = True
        self.process.terminate()
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self._control.close()
        log = self.log()
        assert status == 0 and "Sanitizer" not in log, f"edipsim ended with {status}:\n{log}"
        problems = [line for line in log.splitlines() if line.startswith("edipsim: PROBLEM")]
        assert self.allow_problems or not problems, "\n".join(problems[:20])
