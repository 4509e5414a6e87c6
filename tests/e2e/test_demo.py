"""./dev demo, and the panel that it shows."""
import os
import re
import signal
import socket
import subprocess
import urllib.request
from pathlib import Path

import pytest
from PIL import Image

from harness import BUILD, PATIENCE, SOURCE, wait_until

DEMO = [SOURCE / "dev", "demo"]
ENVIRONMENT = {**os.environ, "EDIP_BUILD": str(BUILD)}
SIZES = {"edip128": (128, 64), "edip160": (160, 104), "ediptft43": (480, 272)}


def run_demo(folder, *arguments):
    return subprocess.run([*DEMO, "--png", "a picture.png", *arguments], cwd=folder, text=True,
                          env=ENVIRONMENT, capture_output=True, timeout=3 * PATIENCE)


def test_unattended_it_presses_a_key_and_saves_the_picture(model, tmp_path):
    result = run_demo(tmp_path, "--model", model)
    assert result.returncode == 0, result.stderr
    assert "key 2: target 21.5" in result.stdout
    with Image.open(tmp_path / "a picture.png") as picture:
        assert picture.size == SIZES[model] and len(picture.getcolors()) > 1


@pytest.mark.parametrize("example", ["pages.kmc", "panel.json"])
def test_it_shows_a_macro_source_or_a_screen(example, tmp_path):
    result = run_demo(tmp_path, SOURCE / "examples" / example)
    assert result.returncode == 0 and "pressed" in result.stderr, result.stderr
    with Image.open(tmp_path / "a picture.png") as picture:
        assert len(picture.getcolors(1 << 16)) > 3


def test_an_unknown_model_is_named(tmp_path):
    result = run_demo(tmp_path, "--model", "edip999")
    assert result.returncode != 0 and "edip999" in result.stderr


def test_it_takes_a_free_port_and_cleans_up_after_ctrl_c(cleanup):
    taken = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
    port = str(taken.getsockname()[1])
    demo = cleanup.enter_context(subprocess.Popen(
        [*DEMO, "--port", port], env=ENVIRONMENT, text=True, stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)))
    cleanup.callback(demo.terminate)
    banner = ""
    while "panel drawn" not in banner:
        line = demo.stdout.readline()
        assert line, banner
        banner += line
    address = re.search(r"http://127\.0\.0\.1:(\d+)/", banner)
    assert address[1] != port
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(address[0], timeout=PATIENCE) as page:
        assert page.status == 200
    demo.send_signal(signal.SIGINT)
    # The pipe ends only when no child holds it any more.
    demo.communicate(timeout=PATIENCE)
    assert demo.returncode == 0
    assert not Path(re.search(r"EDIP_SOCKET=(\S+)", banner)[1]).parent.exists()


def test_the_panel_follows_touches_and_returns_after_a_reset(tft, cleanup):
    panel = cleanup.enter_context(subprocess.Popen(
        [SOURCE / "examples/panel.sh"], env=tft.daemon.env, text=True, stdout=subprocess.PIPE,
        start_new_session=True))
    cleanup.callback(os.killpg, panel.pid, signal.SIGTERM)
    assert "drawn" in panel.stdout.readline()
    first = tft.picture().tobytes()
    for x, y, report in ((160, 170, "target 21.5"), (420, 170, "key 7"), (60, 235, "key 3"),
                         (300, 235, "bar 1")):
        tft.sim.press(x, y)
        assert report in panel.stdout.readline()
    touched = tft.picture().tobytes()
    assert touched != first and tft.state()["outputs"] & 1
    tft.sim.control("reset")
    assert "drawn" in panel.stdout.readline()
    wait_until(lambda: tft.sim.picture().tobytes() == touched, "the same panel")
