"""Fixtures for the tests that run the daemon on the test board.

PYTEST_DONT_REWRITE: tests import the functions before pytest loads this as a plugin.
"""
import pytest

from board import Board
from harness import BUILD

AREA = {"x1": 10, "y1": 10, "x2": 60, "y2": 40}


@pytest.fixture
def start_board(cleanup):
    def start(model="ediptft43"):
        if not (BUILD / "tests/bus/board").exists():
            pytest.skip("the test board needs libumockdev-dev")
        board = Board(BUILD / "tests/bus/board", model)
        cleanup.callback(board.stop)
        return board
    return start


@pytest.fixture
def serve(start_daemon):
    """serve(board, *arguments, wait_online=True): a connection to a daemon behind umockdev."""
    def start(board, *arguments, **options):
        return start_daemon(*arguments, env=board.environment(), **options).connect()
    return start


def listen_to_key(client, **fields):
    client.ok("subscribe", **fields)
    client.ok("key", **AREA, label="OK", down=1, up=2, **fields)
    client.ok("sync", **fields)


def tap(board, bus):
    board.do(bus, "tap", AREA["x1"] + 5, AREA["y1"] + 5)


def expect_tap(client):
    codes = [client.event("key")["code"] for _ in range(2)]
    assert codes == [1, 2], codes
