"""The shared library libedip, as a program outside the project sees it."""
import re
import subprocess

from harness import BUILD, PATIENCE, SOURCE

HEADER = SOURCE / "lib/client/edip.h"


def symbols(option):
    table = subprocess.check_output(["nm", "-D", option, BUILD / ".libs/libedip.so"], text=True)
    return {line.split()[-1].split("@")[0] for line in table.splitlines()}


def test_it_exports_its_header_and_nothing_else():
    declared = set(re.findall(r"\b(edip_\w+)\(", HEADER.read_text()))
    assert symbols("--defined-only") == declared | {"LIBEDIP_1.0"}


def test_it_neither_prints_nor_aborts():
    assert not symbols("--undefined-only") & {
        "abort", "exit", "__assert_fail", "stderr", "stdout", "puts", "printf", "perror", "signal"}


def test_each_call_reaches_the_display(tft):
    result = subprocess.run([BUILD / "tests/e2e/libedip_user"], env=tft.daemon.env, text=True,
                            capture_output=True, timeout=PATIENCE)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.splitlines() == [
        "eDIPTFT43-A", "21.5", "oven", "bad-argument: x2: 480 is outside 0..479", "data"]
    picture, state = tft.picture(), tft.state()
    assert picture.getpixel((0, 0)) == picture.getpixel((10, 15)) == (255, 0, 0)
    assert picture.getpixel((15, 15)) == (0, 0, 0)
    assert picture.getpixel((35, 15)) == (0, 0, 255)
    assert picture.crop((0, 40, 60, 60)).getbbox()
    assert state["outputs"] & 2 and state["backlight"] == 40
    tft.client.ok("subscribe")
    tft.sim.press(120, 120)
    assert [tft.client.event("key")["code"] for _ in range(2)] == [1, 2]
