"""The test board of tests/bus/: a display on SPI, one on I2C and one on a serial port."""
import json
import subprocess
from pathlib import Path

LINES = {
    "spi": {"sbuf": "GPIO17", "reset": "GPIO27", "wup": "GPIO22"},
    "i2c": {"sbuf": "GPIO23", "reset": "GPIO24", "wup": "GPIO25"},
    "serial": {"sbuf": "GPIO5", "reset": "GPIO6", "wup": "GPIO13"},
}


class Board:
    """Behind umockdev; or, given the far end of a serial line, behind the test VM's kernel."""

    def __init__(self, program: Path, model: str, *line: str) -> None:
        self.program = program
        self.process = subprocess.Popen([str(program), model, *line], text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        port, self.folder = self._read().split()
        self.devices = {"spi": "/dev/spidev0.0", "i2c": "/dev/i2c-1", "serial": port}

    def _read(self) -> str:
        assert self.process.stdout
        line: str = self.process.stdout.readline()
        assert line, "the board has ended"
        return line

    def do(self, bus: str, command: str = "state", *numbers: int) -> dict[str, int]:
        """Runs a command or changes a setting (tests/bus/command.c), and returns the state."""
        assert self.process.stdin
        print(bus, command, *map(int, numbers), file=self.process.stdin, flush=True)
        state: dict[str, int] = json.loads(self._read())
        return state

    def set(self, bus: str, **settings: int) -> None:
        for name, value in settings.items():
            self.do(bus, name, value)

    def options(self, bus: str, *pins: str) -> list[str]:
        """The daemon's flags for a bus and for the pins that are to be wired."""
        wired = [word for pin in pins for word in (f"--{pin}", LINES[bus][pin])]
        return [f"--{bus}", self.devices[bus], *wired]

    def environment(self) -> dict[str, str]:
        """What puts a program behind umockdev. ASan's run-time library insists on being first."""
        libraries = subprocess.check_output(["ldd", self.program], text=True).split()
        preloads = [word for word in libraries if word.startswith("libasan.")]
        preloads += [str(self.program.parent / ".libs/preload.so"), "libumockdev-preload.so.0"]
        return {"UMOCKDEV_DIR": self.folder, "LD_PRELOAD": ":".join(preloads)}

    def stop(self) -> None:
        self.process.communicate()
        assert self.process.returncode == 0
