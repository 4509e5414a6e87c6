"""What edipctl does with no daemon: help, mistakes, the command table and completion."""
import json
import os
import re
import shutil
import socket
import subprocess

import pytest

from harness import BUILD, PATIENCE, SOURCE


@pytest.fixture
def ctl(new_folder):
    def run(*arguments, status=0, program=BUILD / "edipctl", **options):
        result = subprocess.run([program, *arguments], capture_output=True, timeout=PATIENCE,
                                env={**os.environ, "EDIP_SOCKET": str(run.socket)},
                                encoding="utf-8", errors="replace", **options)
        assert result.returncode == status and "Sanitizer" not in result.stderr, result.stderr
        return result
    run.socket = new_folder() / "socket"
    return run


def subcommands(ctl):
    overview = ctl("--help").stdout.split("Options")[0]
    return re.findall(r"^  ([a-z-]+(?: [a-z-]+)?)(?:  |$)", overview, re.MULTILINE)


def test_every_subcommand_has_help_with_an_example(ctl):
    names = subcommands(ctl)
    assert {"text", "draw line", "upload", "doctor"} <= set(names)
    assert len(names) == len(set(names))
    pages = ctl("batch", "-", input="".join(f"{name} --help\n" for name in names)).stdout
    for name, page in zip(names, pages.split("Usage: edipctl ")[1:], strict=True):
        assert page.startswith(name)
        assert f"edipctl {name}" in page.split("\nExample:\n")[1], name


def test_the_manual_names_every_subcommand(ctl):
    table = (SOURCE / "docs/edipctl.md").read_text().split("## Subcommands")[1].split("\n## ")[0]
    for name in subcommands(ctl):
        assert re.search(f"`{name.split()[0]}[ `]", table), name


@pytest.mark.parametrize("arguments, complaint", [
    ([], "SUBCOMMAND"),
    (["txet"], "did you mean 'text'"),
    (["line", "0"], "did you mean 'draw line'"),
    (["draw", "lien"], "did you mean 'draw line'"),
    (["draw"], "draw polyline"),
    (["text", "1", "2"], "TEXT is missing"),
    (["text", "1", "2", "a", "b"], "needs quotes"),
    (["text", "1.5", "2", "a"], "X: '1.5' is not a whole number"),
    (["text", "4294967297", "2", "a"], "not a whole number"),
    (["text", "1", "2", "a", "--colour", "red"], "did you mean --color"),
    (["text", "1", "2", "a", "--font"], "--font needs a value"),
    (["text", "1", "2", "a", "--align", "up"], "left|center|right"),
    (["text", "1", "2", "a", "--width", "9"], "--height"),
    (["text", "1", "2", b"\xff"], "TEXT is not UTF-8"),
    (["text", "1", "2", "a", "--valign", "top"], "needs a box"),
    (["draw", "invert", "1", "2"], "all of X1"),
    (["beep", "nan"], "not a number"),
    (["outputs", "1"], "on, off or toggle"),
    (["draw", "polyline", "1", "2", "3"], "each as X and Y"),
    (["watch", "--count", "0"], "--count"),
    (["commands", "--model", "x"], "edip128"),
])
def test_wrong_usage_is_status_2(ctl, arguments, complaint):
    result = ctl(*arguments, status=2)
    assert complaint in result.stderr and result.stdout == ""


def test_with_json_a_mistake_is_json_too(ctl):
    reply = json.loads(ctl(b"\xfftxet", "--json", status=2).stdout)
    assert reply["error"]["code"] == "bad-request"


def test_it_tells_no_daemon_from_a_dead_one_and_no_permission(ctl):
    assert "there is no socket" in ctl("info", status=1).stderr
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(ctl.socket))
        assert "nothing listens" in ctl("info", status=1).stderr
        server.listen()
        ctl.socket.chmod(0)
        ctl.socket.parent.chmod(0o755)
        program = shutil.copy(BUILD / "edipctl", ctl.socket.parent)
        stranger = {"user": "nobody"} if os.geteuid() == 0 else {}
        assert "usermod -aG edip" in ctl("info", status=1, program=program, **stranger).stderr


def test_commands_lists_and_explains_the_table(ctl):
    for model, count in ("ediptft43", 193), ("edip128", 137), ("edip160", 138):
        assert len(ctl("commands", "--model", model).stdout.splitlines()) == count
    explained = ctl("commands", "#zl", "--model", "edip128").stdout
    assert '#ZL x,y,"text"' in explained and "0..127" in explained
    assert ctl("commands", "BUZZER").stdout.startswith("YS")
    assert "no command" in ctl("commands", "DK", "--model", "ediptft43", status=1).stderr
    rows = json.loads(ctl("commands", "--json").stdout)["commands"]
    assert ctl("commands", "--markdown").stdout.count("\n| `#") == len(rows)


@pytest.mark.parametrize("words, expected", [
    ("wa", {"wait-key", "wake", "watch"}),
    ("--display x draw p", {"point", "polyline"}),
    ("text 1 2 a --al", {"--align"}),
    ("text --color = gr", {"gray", "green"}),
    ("outputs 1 o", {"on", "off"}),
    ("batch x", {"files"}),
])
def test_bash_completion(words, expected):
    script = f"""
        . '{SOURCE}/cli/bash-completion/edipctl'
        compopt() {{ echo files; }}
        COMP_WORDS=(edipctl {words}) COMP_CWORD={len(words.split())}
        _edipctl '{BUILD}/edipctl'
        echo "${{COMPREPLY[@]}}"
    """
    assert set(subprocess.check_output(["bash", "-c", script], text=True).split()) == expected


def test_the_light_program_needs_no_heavy_library():
    headers = subprocess.check_output(["readelf", "-d", BUILD / "edipctl"], text=True)
    needed = set(re.findall(r"NEEDED.*\[lib([a-z-]+)", headers))
    assert needed - {"asan", "ubsan", "tsan"} == {"json-c", "c"}
