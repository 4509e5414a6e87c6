"""The example programs that use screens."""
import subprocess
import sys

import pytest

from harness import BUILD, PATIENCE, SOURCE, wait_until

EXAMPLES = SOURCE / "examples"


def start(rig, cleanup, name, *command):
    """Returns the process once its screen takes touches."""
    rig.client.ok("subscribe", events=["screen"])
    process = cleanup.enter_context(
        subprocess.Popen(command, env=rig.daemon.env, stdout=subprocess.PIPE, text=True))
    cleanup.callback(process.kill)
    assert rig.client.event()["screen"] == name
    rig.client.ok("screen-show", screen=name)
    return process


def press(rig, x_percent, y_percent):
    rig.sim.press(rig.sim.width * x_percent // 100, rig.sim.height * y_percent // 100)


def value(rig, screen, widget):
    return rig.client.ok("screen-get", screen=screen, widget=widget)["value"]


@pytest.mark.parametrize("name", ["monitor.sh", "thermostat.py", "counter.c"])
def test_each_is_short(name):
    assert len((EXAMPLES / name).read_text().splitlines()) < 80


def test_panel(rig):
    rig.ctl("screen", "load", EXAMPLES / "panel.json")
    press(rig, 55, 88)
    wait_until(lambda: value(rig, "panel", "mode") == "Off")


def test_monitor(mono, cleanup):
    process = start(mono, cleanup, "monitor", EXAMPLES / "monitor.sh")
    wait_until(lambda: value(mono, "monitor", "history") and value(mono, "monitor", "memory"))
    process.terminate()
    assert process.wait(PATIENCE) == 0
    assert mono.client.ok("screen-list")["screens"] == []


def test_thermostat(tft, cleanup):
    process = start(tft, cleanup, "thermostat", sys.executable, EXAMPLES / "thermostat.py")
    press(tft, 61, 65)
    wait_until(lambda: value(tft, "thermostat", "shown-wish") == "30.0")
    wait_until(lambda: value(tft, "thermostat", "state") == "Warming")
    press(tft, 90, 87)
    wait_until(lambda: value(tft, "thermostat", "state") == "Idle")
    process.terminate()
    wait_until(lambda: not tft.client.ok("screen-list")["screens"])


def test_counter(mono, cleanup):
    process = start(mono, cleanup, "counter", BUILD / "examples/counter")
    press(mono, 70, 80)
    press(mono, 70, 80)
    wait_until(lambda: value(mono, "counter", "count") == 2)
    press(mono, 20, 80)
    assert process.communicate(timeout=PATIENCE)[0] == "2\n"
    assert process.returncode == 0
