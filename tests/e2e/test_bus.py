"""The unmodified daemon on SPI and I2C, against the simulator's displays behind umockdev."""
import pytest

from board import LINES
from board_fixtures import expect_tap, listen_to_key, tap
from harness import wait_until

pytest_plugins = "board_fixtures"
clocked = pytest.mark.parametrize("bus", ["spi", "i2c"])


def draw(client):
    client.ok("clear")
    client.ok("text", x=2, y=45, text="a|b 5 €")
    client.ok("polyline", points=[[70 + i % 50, i * 7 % 60] for i in range(120)])
    client.ok("sync")


def problem(client):
    return wait_until(lambda: client.ok("info").get("problem"), "a problem")


def assert_clean(board, bus, client):
    state = board.do(bus, "picture")
    assert state["drawn"] > 100
    assert (state["violations"], state["problems"], client.ok("stats")["retries"]) == (0, 0, 0)
    return state


def test_three_buses_side_by_side_draw_alike_and_hear_touches(start_board, serve, model, tmp_path):
    board = start_board(model)
    config = tmp_path / "edipd.conf"
    config.write_text("".join(
        f"[display {bus}]\n{bus} = {board.devices[bus]}\nsbuf = {LINES[bus]['sbuf']}\n"
        for bus in LINES))
    client = serve(board, "--config", config)
    for bus in LINES:
        wait_until(lambda: client.ok("info", display=bus)["online"], bus)
        client.ok("clear", display=bus)
        client.ok("text", x=2, y=45, text="a|b 5 €", display=bus)
        listen_to_key(client, display=bus)
        tap(board, bus)
        assert [client.event("key") for _ in range(2)] == [
            {"event": "key", "display": bus, "code": code} for code in (1, 2)]
    states = [board.do(bus, "picture") for bus in LINES]
    assert len({state["hash"] for state in states}) == 1 and states[0]["drawn"] > 100
    assert not any(state["violations"] or state["problems"] for state in states)
    assert states[0]["hertz"] == (200000 if model == "ediptft43" else 100000)


@clocked
def test_faults_lose_and_repeat_nothing(start_board, serve, bus):
    outcomes = []
    for percent in (0, 10):
        board = start_board()
        client = serve(board, *board.options(bus, "sbuf"))
        client.ok("clear")
        listen_to_key(client)
        board.do(bus, "faults", 4, percent)
        for step in range(25):
            client.send("invert", x1=100 + step, y1=50, x2=200, y2=60 + step)
            client.send("outputs", port=1 + step % 3, state="toggle")
            tap(board, bus)
            assert client.reply()["ok"] and client.reply()["ok"]
            expect_tap(client)
        client.ok("sync")
        state = board.do(bus, "picture")
        assert not [event for event in client.events if event["event"] == "key"]
        assert state["faults"] > 5 if percent else state["faults"] == 0
        outcomes.append((state["hash"], state["outputs"], state["problems"]))
    assert outcomes[0] == outcomes[1]


@clocked
def test_a_display_without_power_is_offline_until_it_returns(start_board, serve, bus):
    board = start_board()
    client = serve(board, *board.options(bus, "sbuf"))
    client.ok("subscribe", events=["link"])
    board.set(bus, powered=False)
    assert client.event()["state"] == "offline"
    wait_until(lambda: "edipd --probe" in problem(client), "the cure")
    assert client.error("clear")["code"] == "offline"
    board.set(bus, powered=True)
    assert client.event()["state"] != "offline"
    listen_to_key(client)
    tap(board, bus)
    expect_tap(client)


@clocked
def test_touches_are_polled_without_sbuf(start_board, serve, bus):
    board = start_board()
    client = serve(board, *board.options(bus))
    listen_to_key(client)
    tap(board, bus)
    expect_tap(client)


@pytest.mark.parametrize("mode, order", [(0, "msb"), (1, "lsb"), (2, "lsb"), (3, "msb")])
def test_spi_modes_and_bit_orders(start_board, serve, mode, order):
    board = start_board()
    board.set("spi", spi_mode=mode, lsb_first=order == "lsb")
    client = serve(board, *board.options("spi"), "--spi-mode", mode, "--spi-bit-order", order)
    draw(client)
    assert assert_clean(board, "spi", client)["longest_select"] > 200


@pytest.mark.parametrize("model, hertz", [("edip128", 200000), ("ediptft43", 3000000)])
def test_a_fast_spi_clock_gets_gaps(start_board, serve, model, hertz):
    board = start_board(model)
    client = serve(board, *board.options("spi"), "--spi-speed", hertz)
    draw(client)
    assert assert_clean(board, "spi", client)["hertz"] == hertz


def test_spi_select_per_byte_and_a_longer_read_pause(start_board, serve):
    board = start_board()
    board.set("spi", read_pause=30)
    client = serve(board, *board.options("spi"), "--spi-select-per-byte", "--spi-read-pause", 30)
    draw(client)
    assert assert_clean(board, "spi", client)["longest_select"] == 1


def test_spi_reads_that_come_too_early_are_garbled_and_explained(start_board, serve):
    board = start_board()
    board.set("spi", read_pause=30)
    client = serve(board, *board.options("spi"), wait_online=False)
    assert "spi-read-pause" in problem(client)
    assert board.do("spi")["violations"] > 0


@pytest.mark.parametrize("written, address", [
    ("0x6f", 0x6f), ("0xDE", 0x6f), ("$DE", 0x6f), ("$10", 0x08), ("0x10", 0x10)])
def test_i2c_addresses_as_users_write_them(start_board, serve, written, address):
    board = start_board()
    board.set("i2c", i2c_address=address)
    client = serve(board, *board.options("i2c"), "--i2c-address", written)
    assert client.ok("info")["model"] == "eDIPTFT43-A"


@pytest.mark.parametrize("address, words", [
    ("0x48", "nothing answers address 0x48 ($90)"), ("0x68", "belongs to a kernel driver")])
def test_a_wrong_i2c_address_is_offline(start_board, serve, address, words):
    board = start_board()
    client = serve(board, *board.options("i2c"), "--i2c-address", address, wait_online=False)
    assert words in problem(client)
    assert board.do("i2c")["violations"] == 0


def test_one_daemon_for_an_i2c_address(start_board, serve):
    board = start_board()
    serve(board, *board.options("i2c"))
    assert "another edipd" in problem(serve(board, *board.options("i2c"), wait_online=False))


def test_i2c_byte_reads_get_round_a_garbling_controller(start_board, serve):
    board = start_board()
    board.set("i2c", stretches=True)
    client = serve(board, *board.options("i2c"), "--i2c-byte-reads")
    draw(client)
    assert assert_clean(board, "i2c", client)["longest_read"] == 1


def test_a_garbling_i2c_controller_is_explained(start_board, serve):
    board = start_board()
    board.set("i2c", stretches=True)
    assert "i2c-gpio" in problem(serve(board, *board.options("i2c"), wait_online=False))


def test_a_failed_i2c_transfer_is_only_damage(start_board, serve):
    board = start_board()
    client = serve(board, *board.options("i2c"))
    before = board.do("i2c")["outputs"]
    board.set("i2c", glitches=2)
    client.ok("outputs", port=1, state="toggle")
    client.ok("sync")
    assert board.do("i2c")["outputs"] == before ^ 1
    assert client.ok("stats")["reconnects"] == 0
