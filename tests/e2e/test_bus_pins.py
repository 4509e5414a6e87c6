"""SBUF, RESET and WUP through the installed libgpiod, behind umockdev."""
import time

import pytest

from board_fixtures import expect_tap, listen_to_key, tap
from harness import wait_until

pytest_plugins = "board_fixtures"


@pytest.mark.parametrize("line", [
    "GPIO17", "gpiochip0:17", "gpiochip4:17", "/dev/gpiochip0:17", "pinctrl-rp1:17"])
def test_sbuf_by_name_chip_path_or_label(start_board, serve, line):
    board = start_board()
    client = serve(board, *board.options("spi"), "--sbuf", line)
    listen_to_key(client)
    tap(board, "spi")
    expect_tap(client)
    assert board.do("spi")["violations"] == 0


@pytest.mark.parametrize("line, words", [
    ("GPIO99", "no such line"),
    ("gpiochip7:17", "no such chip"),
    ("gpiochip0:28", "has only 28 lines"),
    ("GPIO8", "in use by spi0 CS0"),
    ("TWIN", "name one of them"),
])
def test_a_wrong_line_is_explained(start_board, serve, line, words):
    board = start_board()
    client = serve(board, *board.options("spi"), "--sbuf", line, wait_online=False)
    problem = wait_until(lambda: client.ok("info").get("problem"), "a problem")
    assert line in problem and words in problem


def test_sbuf_replaces_polling(start_board, serve):
    board = start_board()
    client = serve(board, *board.options("serial", "sbuf"), "--poll-interval", 5)
    listen_to_key(client)
    start, before = time.monotonic(), board.do("serial")["transfers"]
    time.sleep(1)
    packets = board.do("serial")["transfers"] - before
    assert packets < 10 * (time.monotonic() - start)


@pytest.mark.parametrize("bus", ["spi", "i2c"])
def test_more_events_than_one_fetch_takes(start_board, serve, bus):
    board = start_board()
    client = serve(board, *board.options(bus, "sbuf"))
    client.ok("subscribe")
    # SBUF falls once, and stays low until the second fetch.
    client.ok("send", commands=[["SB", [65] * 200]])
    received = ""
    while len(received) < 200:
        received += client.event("data")["text"]
    assert received == "A" * 200 and not board.do(bus)["sbuf_low"]


@pytest.mark.parametrize("bus", ["spi", "i2c"])
def test_reset_pin(start_board, serve, bus):
    board = start_board()
    client = serve(board, *board.options(bus, "sbuf", "reset"))
    assert board.do(bus)["resets"] == 0
    client.ok("reset")
    listen_to_key(client)
    tap(board, bus)
    expect_tap(client)
    state = board.do(bus)
    assert (state["resets"], state["violations"]) == (1, 0)


@pytest.mark.parametrize("bus, pins", [("spi", ["wup"]), ("i2c", [])])
def test_waking_by_pin_or_address(start_board, serve, bus, pins):
    board = start_board("edip160")
    client = serve(board, *board.options(bus, *pins))
    client.ok("power-down")
    wait_until(lambda: board.do(bus)["asleep"], "the display to sleep")
    client.ok("wake")
    client.ok("clear")
    state = board.do(bus)
    assert (state["asleep"], state["resets"], state["violations"]) == (False, 0, 0)
