"""The link between the real daemon and the simulator: threads, ttys and the real clock."""
import re
import signal

import pytest

from harness import wait_until

pytestmark = pytest.mark.threads

TOGGLE = [["YW", 1, 2]]


def subscribed(daemon, **fields):
    client = daemon.connect()
    client.ok("subscribe", **fields)
    return client


def pipeline(client, requests):
    for op, fields in requests:
        client.send(op, **fields)
    replies = [client.reply() for _ in requests]
    assert [reply for reply in replies if not reply["ok"]] == []


def test_toggles_and_touches_happen_once_on_a_noisy_line(start_rig):
    rig = start_rig("edip128")
    rig.client.ok("send", commands=[["YM", 8], ["AH", 0, 0, 127, 63]])
    rig.client.ok("sync")
    watcher = subscribed(rig.daemon)
    rig.sim.control("faults", 0.1, "seed=5")
    ports = [1 + i * i % 7 for i in range(90)]
    for i, port in enumerate(ports):
        rig.client.send("send", commands=[["YW", port, 2]])
        if i % 9 == 0:
            rig.sim.press(i, 5)
    assert all(rig.client.reply()["ok"] for _ in ports)
    expected = sum(1 << port - 1 for port in set(ports) if ports.count(port) % 2)
    assert rig.state()["outputs"] == expected
    rig.sim.press(100, 5)
    touches = [watcher.event() for _ in range(22)]
    assert [(touch["x"], touch["action"]) for touch in touches] == [
        (x, action) for x in [*range(0, 90, 9), 100] for action in ("down", "up")]
    assert rig.client.ok("stats")["retries"] > 0


def test_a_full_receive_buffer_is_only_back_pressure(tft):
    tft.sim.control("stall", 1)
    pipeline(tft.client, [("send", {"commands": TOGGLE})] * 301)
    assert tft.state()["outputs"] & 1 == 1


def test_a_reset_and_a_replug_are_told_to_subscribers(tft):
    watcher = subscribed(tft.daemon)
    tft.sim.control("reset")
    assert watcher.event("link")["state"] == "reset"
    tft.sim.control("unplug")
    assert watcher.event("link")["state"] == "offline"
    assert tft.client.error("clear")["code"] == "offline"
    tft.sim.control("plug")
    wait_until(lambda: watcher.event("link")["state"] == "online")
    tft.client.ok("clear")
    statistics = tft.client.ok("stats")
    assert (statistics["resets"], statistics["reconnects"]) == (1, 1)


def test_a_successor_recovers_from_a_kill_inside_a_command(start_rig):
    rig = start_rig("edip128", sim=["--baud", 2400], daemon=["--baud", 2400])
    rig.sim.allow_problems = True
    before = rig.sim.state()["bytes"]
    rig.client.send("send", commands=[["ZL", 0, 0, "|" * 250]])
    wait_until(lambda: rig.sim.state()["bytes"] > before + 60)
    rig.daemon.kill()
    rig.daemon.start()
    client = rig.daemon.connect()
    client.ok("send", commands=[["YM", 8], *TOGGLE])
    client.ok("sync")
    assert rig.sim.state()["outputs"] == 1


def test_the_baud_rate_is_found(start_rig):
    rig = start_rig(sim=["--host-baud", 19200], daemon=["--baud", "auto"])
    assert rig.client.ok("info")["baud"] == 19200


def test_a_wrong_baud_rate_is_named_as_a_cause(start_sim, start_daemon):
    sim = start_sim("edip128", "--host-baud", 9600)
    client = start_daemon("--serial", sim.link, wait_online=False).connect()
    assert "baud rate" in client.error("clear")["message"]


def test_a_sleeping_display_stays_online_and_wakes_by_touch(mono):
    mono.client.ok("power-down")
    assert mono.client.error("clear")["code"] == "busy"
    assert mono.client.ok("info")["online"] and mono.client.ok("stats")["asleep"]
    mono.sim.press(5, 5)
    mono.client.ok("clear")


def test_unframed(start_rig):
    rig = start_rig("edip160", sim=["--unframed"], daemon=["--unframed"])
    watcher = subscribed(rig.daemon)
    rig.client.ok("key", x1=0, y1=0, x2=40, y2=20, label="a", down=7)
    rig.sim.press(5, 5)
    assert watcher.event("key")["code"] == 7


def start_shared_line(start_daemon, sim, addresses, more=""):
    config = sim.directory / "edipd.conf"
    config.write_text("".join(f"[display {name}]\nserial = {sim.link}\naddress = {address}\n{more}"
                              for name, address in addresses.items()))
    daemon = start_daemon("--config", config)
    client = daemon.connect()
    wait_until(lambda: client.ok("info", display="two")["online"])
    return daemon


def test_rs485_neighbours_are_served_past_a_dead_and_a_waiting_display(start_sim, start_daemon):
    sim = start_sim("ediptft43", "--address", "1,2", "--rs485-echo")
    daemon = start_shared_line(start_daemon, sim, {"one": 1, "two": 2, "dead": 3},
                               "rs485-echo = true\n")
    client, waiter = daemon.connect(), daemon.connect()
    wait_until(lambda: "address 3" in client.error("clear", display="dead")["message"])

    watcher = subscribed(daemon)
    waiter.ok("send", display="one", commands=[["X", 255], ["X", 255], ["YW", 2, 1]])
    waiter.send("sync", display="one")
    pipeline(client, [("send", {"display": "two", "commands": TOGGLE})] * 201)
    client.ok("key", display="two", x1=0, y1=0, x2=40, y2=20, label="a", down=7)
    client.ok("sync", display="two")
    sim.control("address", 2, "press", 5, 5)
    assert watcher.event("key")["display"] == "two"
    assert (sim.state(1)["outputs"], sim.state(2)["outputs"]) == (0, 1)


def test_the_trace_decodes_both_directions(start_rig):
    rig = start_rig("edip128", daemon=["--trace"])
    watcher = subscribed(rig.daemon)
    rig.client.ok("send", commands=[["DL"], ["RL", 0, 0, 127, 63]])
    rig.client.ok("key", x1=0, y1=0, x2=40, y2=20, label="a", down=7)
    rig.sim.press(5, 5)
    watcher.event("key")
    log = rig.daemon.log()
    assert re.search(r"main: > #DL #RL 0,0,127,63 .*\[11 .. 1B 44 4C 1B 52 4C .*\] < ACK", log)
    assert re.search(r"main: > (fetch|repeat) .* key\(7\)", log)


def test_sigterm_finishes_the_request_in_hand(start_rig):
    rig = start_rig(sim=["--baud", 115200])
    before = rig.sim.state()["bytes"]
    rig.client.send("send", commands=[["DL"]] + TOGGLE * 2001)
    wait_until(lambda: rig.sim.state()["bytes"] > before + 100)
    rig.daemon.process.send_signal(signal.SIGTERM)
    assert rig.client.reply()["ok"]
    assert rig.daemon.process.wait() == 0
    assert rig.sim.state()["outputs"] & 1 == 1


def test_rs485_commands_reach_only_their_display_on_a_noisy_line(start_sim, start_daemon):
    sim = start_sim("ediptft43", "--address", "1,2")
    daemon = start_shared_line(start_daemon, sim, {"one": 1, "two": 2})
    clients = {"one": daemon.connect(), "two": daemon.connect()}
    sim.control("faults", 0.05, "seed=1")
    for port, (name, client) in enumerate(clients.items(), 1):
        for _ in range(201):
            client.send("send", display=name, commands=[["YW", port, 2]])
        client.send("sync", display=name)
    assert all(client.reply()["ok"] for client in clients.values() for _ in range(202))
    assert (sim.state(1)["outputs"], sim.state(2)["outputs"]) == (1, 2)
