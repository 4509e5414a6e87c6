"""The real programs under test: the daemon, a connection to it, and edipctl."""
import json
import os
import signal
import socket
import subprocess
import time
from collections import deque
from pathlib import Path

import pytest

SOURCE = Path(os.environ.get("EDIP_SOURCE", Path(__file__).resolve().parents[2]))
BUILD = Path(os.environ.get("EDIP_BUILD", SOURCE / "build/asan"))
SHARED = Path(os.environ.get("EDIP_SHARED", SOURCE.parent / "shared"))
MODELS = ["edip128", "edip160", "ediptft43"]

# Only ever reached when something is wrong, so it can be long enough for a loaded machine.
PATIENCE = 60


def shared_file(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the reference file {name} is absent")
    return SHARED / name


def wait_until(condition, what="the condition", timeout=PATIENCE):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


class Client:
    """One connection. Events that arrive while it waits for a reply are kept, and the reverse."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.lines = self.socket.makefile("rb")
        self.replies, self.events = deque(), deque()

    def send(self, op, **fields):
        self.socket.sendall(json.dumps({"op": op, **fields}).encode() + b"\n")

    def _take(self, queue):
        while not queue:
            line = self.lines.readline()
            assert line, "the daemon closed the connection"
            message = json.loads(line)
            (self.replies if "ok" in message else self.events).append(message)
        return queue.popleft()

    def reply(self):
        return self._take(self.replies)

    def event(self, kind=None):
        """The next event, or the next of one kind."""
        while True:
            event = self._take(self.events)
            if kind in (None, event["event"]):
                return event

    def request(self, op, **fields):
        self.send(op, **fields)
        return self.reply()

    def ok(self, op, **fields):
        reply = self.request(op, **fields)
        assert reply["ok"], reply
        return reply

    def error(self, op, **fields):
        reply = self.request(op, **fields)
        assert not reply["ok"], reply
        return reply["error"]

    def close(self):
        self.lines.close()
        self.socket.close()


class Daemon:
    """edipd with its socket, state and log in a folder. Stopping it checks that it ended well."""

    def __init__(self, directory, *arguments, env=None, wait_online=True, **popen):
        self.directory = Path(directory)
        self.socket = self.directory / "edipd.sock"
        self.state_directory = self.directory / "state"
        self.log_file = self.directory / "edipd.log"
        self.command = [BUILD / "edipd", "--socket", self.socket,
                        "--state-dir", self.state_directory, *map(str, arguments)]
        self.popen = {"env": {**os.environ, **(env or {})}, **popen}
        self.env = {**os.environ, "EDIP_SOCKET": str(self.socket),
                    "PATH": f"{BUILD}:{os.environ['PATH']}"}
        self.clients = []
        self.process = None
        self.start(wait_online)

    def start(self, wait_online=True):
        with open(self.log_file, "ab") as log:
            self.process = subprocess.Popen(self.command, stderr=log, **self.popen)
        try:
            client = wait_until(self._try_connect, "the daemon's socket")
            wait_until(lambda: client.ok("info")["online"] or not wait_online, "the display")
            client.close()
        except BaseException:
            self.kill()
            print(self.log())
            raise

    def _try_connect(self):
        assert self.process.poll() is None, self.log()
        try:
            return Client(self.socket)
        except (FileNotFoundError, ConnectionRefusedError):
            return None

    def connect(self):
        self.clients.append(Client(self.socket))
        return self.clients[-1]

    def log(self):
        return self.log_file.read_text(errors="replace")

    def ctl(self, *arguments, status=0, **run):
        """Runs edipctl and checks its exit status, unless that is None."""
        run.setdefault("text", not isinstance(run.get("input"), bytes))
        result = subprocess.run([BUILD / "edipctl", *map(str, arguments)], env=self.env,
                                capture_output=True, timeout=run.pop("timeout", PATIENCE), **run)
        assert status in (None, result.returncode), (result.returncode, result.stderr)
        assert "Sanitizer" not in str(result.stderr), result.stderr
        return result

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def stop(self):
        status = 0
        if self.process:
            self.process.send_signal(signal.SIGTERM)
            try:
                status = self.process.wait(PATIENCE)
            finally:
                self.kill()
        while self.clients:
            self.clients.pop().close()
        assert status == 0 and "Sanitizer" not in self.log(), self.log()[-8000:]

    def restart(self):
        self.stop()
        self.start()


class Rig:
    """A simulated display, a daemon on it, and a connection to that."""

    def __init__(self, sim, daemon):
        self.sim, self.daemon = sim, daemon
        self.client = daemon.connect()
        self.ctl = daemon.ctl

    def picture(self):
        """What the glass shows once all that was asked of `client` has run."""
        self.client.ok("sync")
        return self.sim.picture()

    def state(self):
        self.client.ok("sync")
        return self.sim.state()

    def restart_daemon(self):
        self.daemon.restart()
        self.client = self.daemon.connect()
