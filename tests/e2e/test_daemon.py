"""The daemon as a process: its flags, its config file, and what it tells systemd."""
import os
import re
import socket
import subprocess

import pytest

from harness import BUILD, PATIENCE, SOURCE, Client

pytestmark = pytest.mark.threads


def edipd(*arguments):
    return subprocess.run([BUILD / "edipd", *arguments], capture_output=True, text=True,
                          timeout=PATIENCE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_config_file_serves_several_displays(start_sim, start_daemon, new_folder, encoding):
    left, right = start_sim("edip128"), start_sim("ediptft43")
    path = new_folder() / "edipd.conf"
    path.write_text(f"# Größe\n[display left]\n  serial = {left.link}\n  orientation = 90\n"
                    f"[display right]\nserial = {right.link} ; the big one\n"
                    f"[display dead]\nserial = {path.parent}/absent\n",
                    encoding=encoding, newline="\r\n")
    client = start_daemon("--config", path).connect()
    info = client.ok("info")
    assert (info["display"], info["width"]) == ("left", 64)
    assert info["displays"] == ["left", "right", "dead"]
    assert "absent" in client.ok("info", display="dead")["problem"]
    assert client.error("clear", display="dead")["code"] == "offline"
    client.ok("subscribe", display="right", events=["inputs"])
    left.control("input", 1, 0)
    client.ok("sync", display="left")
    right.control("input", 2, 0)
    assert client.event() == {"event": "inputs", "display": "right", "value": 0b11111101}


def test_check_config_names_the_line(new_folder):
    path = new_folder() / "edipd.conf"
    path.write_text("[display main]\nserial = /dev/ttyS9\n")
    assert edipd("--check-config", "--config", path).returncode == 0
    path.write_text("[display main]\nserial = /dev/ttyS9\nbuad = 9600\n")
    result = edipd("--check-config", "--config", path)
    assert result.returncode == 1
    assert f'{path}: line 3: there is no key "buad"; did you mean baud?' in result.stderr
    assert edipd("--config", path).returncode == os.EX_CONFIG


@pytest.mark.parametrize("arguments", [["--sireal", "x"], ["--baud", "9601"], ["stray"],
                                       ["--socket"], ["-xy"]])
def test_wrong_usage(arguments):
    result = edipd("--check-config", *arguments)
    assert result.returncode == 2 and "--help" in result.stderr
    assert arguments[0].lstrip("-") in result.stderr


def test_every_key_is_documented():
    keys = re.findall(r"^  --([\w-]+)", edipd("--help").stdout.split("--version")[1], re.M)
    assert len(keys) > 20
    for page, form in [("docs/configuration.md", "`{}`"), ("man/edipd.conf.5.scd", "*{}*")]:
        text = (SOURCE / page).read_text()
        assert [key for key in keys if form.format(key) not in text] == []


def test_systemd_hears_status_readiness_and_watchdog(start_sim, start_daemon, new_folder, cleanup):
    manager = cleanup.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
    manager.bind(str(new_folder() / "notify"))
    manager.settimeout(PATIENCE)
    sim = start_sim("edip160")
    daemon = start_daemon("--serial", sim.link,
                          env={"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "3000000"})
    expected = {"READY=1", "WATCHDOG=1", f"STATUS=main: eDIP160-7 on {sim.link}"}
    while expected:
        expected.discard(manager.recv(4096).decode())
    daemon.stop()
    while manager.recv(4096) != b"STOPPING=1":
        pass


def test_the_client_that_starts_the_daemon_finds_the_display_online(start_sim, new_folder, cleanup):
    sim, folder = start_sim("edip128"), new_folder()
    starter = subprocess.Popen(
        ["systemd-socket-activate", "-l", folder / "socket", BUILD / "edipd", "--serial", sim.link,
         "--state-dir", folder, "--socket", folder / "unused"], stderr=subprocess.PIPE)
    cleanup.enter_context(starter)
    cleanup.callback(starter.terminate)
    assert b"Listening" in starter.stderr.readline()
    client = Client(folder / "socket")
    cleanup.callback(client.close)
    client.ok("clear")
    assert not (folder / "unused").exists()


def test_sigterm_answers_every_request_that_was_taken(start_rig):
    rig = start_rig("ediptft43", sim=["--baud", "115200"])
    client = rig.daemon.connect()
    toggles = [["YW", 1, 2]] + [["GP", 1, 1]] * 100
    for _ in range(30):
        client.send("send", commands=toggles)
    replies = [client.reply()]
    rig.daemon.process.terminate()
    replies += [client.reply() for _ in range(29)]
    done = sum(reply["ok"] for reply in replies)
    assert all(reply["error"]["code"] == "offline" for reply in replies[done:])
    assert not any(reply["error"].get("uncertain") for reply in replies[done:])
    rig.restart_daemon()
    assert rig.state()["outputs"] == done % 2
