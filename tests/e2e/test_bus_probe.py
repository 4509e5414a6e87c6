"""edipd --probe finds a display's settings, and the daemon runs with what it prints."""
import configparser
import os
import pty
import subprocess

import pytest

from harness import BUILD, PATIENCE

pytest_plugins = "board_fixtures"


def probe(device, environment=None, status=0, stdin=subprocess.DEVNULL):
    result = subprocess.run([BUILD / "edipd", "--probe", device], stdin=stdin, text=True,
                            env={**os.environ, **(environment or {})}, capture_output=True,
                            timeout=3 * PATIENCE)
    assert result.returncode == status and "Sanitizer" not in result.stderr, result.stderr
    return result


@pytest.mark.parametrize("bus, pins, expected", [
    ("serial", {}, {"baud": "115200"}),
    ("serial", {"baud": 1200}, {"baud": "1200"}),
    ("serial", {"address": 3, "echo": True},
     {"baud": "115200", "address": "3", "rs485-echo": "yes"}),
    ("spi", {}, {"spi-mode": "3", "spi-bit-order": "lsb"}),
    ("spi", {"spi_mode": 0, "lsb_first": False}, {"spi-mode": "0", "spi-bit-order": "msb"}),
    ("i2c", {}, {"i2c-address": "0x6f"}),
    ("i2c", {"i2c_address": 0x0a, "stretches": True},
     {"i2c-address": "0x0a", "i2c-byte-reads": "yes"}),
])
def test_it_prints_a_section_that_works(start_board, serve, tmp_path, bus, pins, expected):
    board = start_board("edip160")
    board.set(bus, **pins)
    printed = probe(board.devices[bus], board.environment()).stdout
    config = configparser.ConfigParser()
    config.read_string(printed)
    assert config.sections() == ["display main"] and "# eDIP160-7" in printed
    assert dict(config["display main"]) == {bus: board.devices[bus], **expected}
    state = board.do(bus)
    assert (state["violations"], state["problems"]) == (0, 0)

    (tmp_path / "edipd.conf").write_text(printed)
    assert serve(board, "--config", tmp_path / "edipd.conf").ok("info")["model"] == "eDIP160-7"


def test_on_a_terminal_it_asks_before_writing_to_an_unknown_chip(start_board):
    board = start_board()
    board.set("i2c", i2c_address=0x20)
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"n\ny\n")
    refused = probe("/dev/i2c-1", board.environment(), status=1, stdin=terminal)
    assert "0x20" in refused.stderr and "no display answers" in refused.stderr
    assert refused.stdout == "" and board.do("i2c")["transfers"] == 1
    assert "0x20" in probe("/dev/i2c-1", board.environment(), stdin=terminal).stdout
    os.close(keyboard)
    os.close(terminal)


def test_it_names_the_daemon_that_has_the_port(tft):
    message = probe(tft.sim.link, status=1).stderr
    assert f"in use by edipd (process {tft.daemon.process.pid})" in message


def test_it_names_a_foreign_program_that_has_the_port(start_sim, cleanup):
    link = start_sim().link
    holder = cleanup.enter_context(subprocess.Popen(
        ["flock", "--no-fork", link, "cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
    holder.stdin.write(b"locked\n")
    holder.stdin.flush()
    holder.stdout.readline()
    message = probe(link, status=1).stderr
    assert f"in use by cat (process {holder.pid}); stop that program first" in message


def test_a_missing_device_is_explained(tmp_path):
    assert "dtparam=spi=on" in probe(tmp_path / "spidev0.0", status=1).stderr
