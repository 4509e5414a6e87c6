"""A hosted macro that meets an outage, a power-down or a stop: pulses end, nothing runs twice."""
from harness import wait_until
from test_macros import host

KEY = '#AT 10,10,100,60,5,6,"CGo"\n'
# Each start toggles output 2. Toggles also show a command that runs twice.
START = f"PowerOnMacro:\n#YW 2,2\n{KEY}"
PULSE = "#YW 1,2\n#X 10\n#YW 1,2\n"


def outputs(rig):
    return rig.sim.state()["outputs"] & 3


def await_outputs(rig, value):
    wait_until(lambda: outputs(rig) == value, f"the outputs to be {value}")


def start(rig, folder, macros):
    if rig.sim.model != "ediptft43":
        rig.client.ok("send", commands=["#YM 4"])
    rig.client.ok("outputs", value=0)
    host(rig, folder, START + macros)
    await_outputs(rig, 2)


def await_online(rig, online):
    wait_until(lambda: rig.client.ok("info")["online"] == online, "the link")


def unplug(rig):
    rig.sim.control("unplug")
    await_online(rig, False)


def plug(rig):
    rig.sim.control("plug")
    await_online(rig, True)


def problem(rig):
    return rig.client.ok("macro-list").get("problem", "")


def test_a_pulse_ends_after_an_outage_and_the_project_goes_on(tft, tmp_path):
    start(tft, tmp_path, "TouchMacro: 5\n" + PULSE.replace("10", "20"))
    before = tft.picture()
    tft.client.ok("macro", number=5, kind="touch")
    tft.client.ok("sync")
    unplug(tft)
    plug(tft)
    await_outputs(tft, 2)
    assert tft.picture() == before and problem(tft) == ""


def test_the_end_of_a_pulse_that_went_into_a_dead_line_is_sent_again(tft, tmp_path):
    start(tft, tmp_path, "TouchMacro: 5\n#YW 1,1\nTouchMacro: 6\n#YW 1,0\n#GP 200,200\n")
    tft.sim.control("down", 20, 20)
    await_outputs(tft, 3)
    tft.sim.control("faults", "refusal=1")
    tft.sim.control("up")
    await_online(tft, False)
    tft.sim.control("faults", "off")
    await_online(tft, True)
    await_outputs(tft, 2)
    wait_until(lambda: tft.picture().getpixel((200, 200)) == (255, 255, 255), "the drawing")


def test_a_key_that_is_released_during_an_outage_runs_its_up_macro(tft, tmp_path):
    start(tft, tmp_path, "TouchMacro: 5\n#YW 1,1\nTouchMacro: 6\n#YW 1,0\n")
    tft.sim.control("down", 20, 20)
    await_outputs(tft, 3)
    unplug(tft)
    tft.sim.control("up")
    plug(tft)
    await_outputs(tft, 2)


def test_a_reset_during_an_outage_starts_the_project_again_and_says_so(tft, tmp_path):
    start(tft, tmp_path, "Macro: 1\n#X 255\n#YW 1,2\n")
    tft.client.ok("macro", number=1)
    unplug(tft)
    tft.sim.control("reset")
    plug(tft)
    wait_until(lambda: tft.state()["touch_areas"], "the power-on macro")
    assert "cut off" in problem(tft) and "cut off" in tft.daemon.log()


def test_a_pulse_ends_when_the_display_wakes(mono, tmp_path):
    start(mono, tmp_path, "Macro: 1\n" + PULSE)
    mono.client.send("macro", number=1)
    mono.client.send("power-down")
    assert mono.client.reply()["ok"] and mono.client.reply()["ok"]
    wait_until(lambda: "powered down" in problem(mono), "the end of the pulse to be refused")
    mono.sim.press(150, 90)
    await_outputs(mono, 2)
    assert mono.state()["outputs"] & 3 == 2


def test_a_macro_goes_on_after_its_own_power_down(mono, tmp_path):
    start(mono, tmp_path, "TouchMacro: 6\n#YW 2,2\n#PD 0,1\n#YW 1,2\n")
    mono.sim.press(20, 20)
    wait_until(lambda: "powered down" in problem(mono), "the rest to be refused")
    assert outputs(mono) == 0
    mono.sim.press(150, 90)
    await_outputs(mono, 1)


def test_a_call_that_is_refused_runs_no_part_of_its_macro(mono, tmp_path):
    start(mono, tmp_path, 'Macro: 1\n#YW 1,2\n#X 1\n#YW 1,2\nTouchMacro: 6\n#SB "done"\n')
    mono.client.ok("subscribe", events=["data"])
    mono.client.ok("power-down")
    assert mono.client.error("macro", number=1)["code"] == "busy"
    mono.sim.press(150, 90)
    wait_until(lambda: not mono.client.ok("stats")["asleep"], "it to wake")
    mono.client.ok("macro", number=6, kind="touch")
    mono.client.event()
    assert mono.state()["outputs"] & 3 == 2


def test_a_stop_waits_for_the_end_of_a_pulse(tft, tmp_path):
    start(tft, tmp_path, "Macro: 1\n" + PULSE)
    tft.client.ok("macro", number=1)
    tft.daemon.stop()
    assert outputs(tft) == 2 and "cut off" not in tft.daemon.log()


def test_a_stop_releases_a_key_that_is_held(tft, tmp_path):
    start(tft, tmp_path, "TouchMacro: 5\n#YW 1,2\nTouchMacro: 6\n#YW 1,2\n")
    tft.sim.control("down", 20, 20)
    await_outputs(tft, 3)
    tft.daemon.stop()
    assert outputs(tft) == 2


def test_a_stop_under_a_notice_leaves_the_projects_picture(tft, tmp_path):
    start(tft, tmp_path, "")
    before = tft.picture()
    tft.client.ok("notify", text="Soon over")
    tft.daemon.stop()
    assert before.getbbox() and tft.sim.picture() == before


def test_a_macro_that_is_cut_off_is_reported(tft, tmp_path):
    start(tft, tmp_path, "Macro: 1\n#X 255\n#YW 1,2\n")
    tft.client.ok("macro", number=1)
    host(tft, tmp_path, "PowerOnMacro:\n#X 255\n#YW 1,2\n")
    assert "replaced while a macro ran" in problem(tft)
    tft.daemon.stop()
    assert "edipd stopped while a macro ran" in tft.daemon.log()
