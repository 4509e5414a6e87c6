"""The simulator's page: what its server refuses, and the page itself in headless Chromium."""

import http.client
import json
import os
import select
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from harness import BUILD, PATIENCE, wait_until

BLUE, YELLOW = [0, 0, 255, 255], [255, 255, 0, 255]


def fetch(sim, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(sim.url).netloc, timeout=PATIENCE)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def test_the_server_answers_only_its_own_page(start_sim, tmp_path):
    sim = start_sim("edip128", "--http", 0)
    port = urlsplit(sim.url).port
    origin = f"http://127.0.0.1:{port}"
    assert f"0100007F:{port:04X} 00000000:0000 0A" in Path("/proc/net/tcp").read_text()
    assert fetch(sim, "/", Host=f"localhost:{port}")[0] == 200
    assert fetch(sim, "/screenshot.png")[1].startswith(b"\x89PNG")
    assert fetch(sim, "/absent")[0] == 404
    assert fetch(sim, "/state", Host=f"example.invalid:{port}")[0] == 403
    assert fetch(sim, "/control", "reset", Origin="http://example.invalid")[0] == 403
    assert fetch(sim, "/control", "reset")[0] == 403
    assert sim.state()["resets"] == 0

    def error_of(line):
        return json.loads(fetch(sim, "/control", line, Origin=origin)[1])["error"]["code"]

    assert error_of(f"png {tmp_path}/glass.png") == "forbidden"
    assert not list(tmp_path.iterdir())
    assert error_of("up" + " " * 100000) == "too-large"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def open(self, sim):
        self.driver.get(sim.url)
        wait_until(lambda: self.find("#glass").get_property("width") == sim.width, "the picture")

    def pixel(self, x, y):
        return self.driver.execute_script(
            "return [...document.getElementById('glass').getContext('2d')"
            ".getImageData(...arguments, 1, 1).data]", x, y)

    def point_at(self, x, y):
        """Actions that start with the mouse on that pixel of the glass."""
        from selenium.webdriver import ActionChains

        glass = self.find("#glass")
        zoom = glass.rect["width"] / glass.get_property("width")
        assert zoom == int(zoom)
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(
            int(glass.rect["x"] + (x + 0.5) * zoom), int(glass.rect["y"] + (y + 0.5) * zoom))
        return actions


@pytest.fixture(scope="module")
def page():
    webdriver = pytest.importorskip("selenium.webdriver", reason="needs python3-selenium")
    if not shutil.which("chromedriver"):
        pytest.skip("needs chromium-driver")
    options = webdriver.ChromeOptions()
    for argument in ("--headless", "--disable-gpu", "--disable-dev-shm-usage", "--disable-quic",
                     "--no-first-run", "--disable-background-networking", "--disable-sync",
                     "--disable-component-update", "--window-size=1400,1100"):
        options.add_argument(argument)
    # Chromium's sandbox does not run as root, which tests in a container are.
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    driver = webdriver.Chrome(service=service, options=options)
    yield Page(driver)
    driver.quit()


def test_a_key_pressed_on_the_page_reaches_edipctl_watch(page, start_rig, cleanup):
    rig = start_rig("ediptft43", sim=["--http", 0])
    label = "<img src=x><b>1"
    rig.client.ok("send", commands=[["FE", 8, 1, 2, 8, 1, 7], ["AT", 20, 20, 220, 90, 5, 6, label]])
    watch = subprocess.Popen([BUILD / "edipctl", "--json", "watch"], env=rig.daemon.env,
                             stdout=subprocess.PIPE, bufsize=0)
    cleanup.enter_context(watch)
    cleanup.callback(watch.terminate)
    events = []

    def heard(**fields):
        while select.select([watch.stdout], [], [], 0)[0]:
            events.append(json.loads(watch.stdout.readline()))
        return any(fields.items() <= event.items() for event in events)

    # Only an event shows that the watcher has subscribed.
    wait_until(lambda: rig.sim.control("input", 1, 1 - rig.sim.state()["inputs"] % 2)
               and heard(event="inputs"), "the watcher")
    page.open(rig.sim)
    wait_until(lambda: page.pixel(30, 30) == BLUE, "the key")
    page.point_at(30, 30).click_and_hold().perform()
    wait_until(lambda: page.pixel(30, 30) == YELLOW, "the pressed key")
    wait_until(lambda: heard(event="key", code=5), "the event")
    page.point_at(30, 30).release().perform()
    wait_until(lambda: heard(event="key", code=6) and page.pixel(30, 30) == BLUE, "the release")

    log = page.find("#log").get_property("textContent")
    assert label in log and "1B 41 54 14 00" in log
    assert not page.driver.find_elements("css selector", "#log img, #log b")


def test_the_controls_beside_the_glass(page, start_rig):
    rig = start_rig("ediptft43", sim=["--http", 0])
    rig.client.ok("send", commands=[["BR", 1, 0, 0, 100, 20, 0, 100, 0], ["AB", 1],
                                    ["YW", 2, 1], ["YS", 1]])
    page.open(rig.sim)

    def becomes(name, value):
        wait_until(lambda: rig.sim.state()[name] == value, name)

    assert page.find("#outputs .lamp.on").get_attribute("aria-label") == "Output 2 is on"
    assert page.find("#buzzer.on")
    page.point_at(10, 10).click_and_hold().perform()
    page.point_at(200, 10).release().perform()
    wait_until(lambda: rig.sim.state()["bars"][0]["value"] == 100, "the drag")
    page.find("[aria-label='Input 3']").click()
    becomes("inputs", 0xFB)
    page.find("#analog input").send_keys("\ue010")  # the End key
    becomes("analog", [5000, 0])
    page.find("#reset").click()
    becomes("resets", 1)
    page.find("#unplug").click()
    becomes("plugged", False)
    wait_until(lambda: page.find("#status").text == "Unplugged", "the status")
    page.find("#noise").click()
    becomes("noisy", True)
    # The reset may have cut one of the daemon's commands in two.
    rig.sim.allow_problems = True
