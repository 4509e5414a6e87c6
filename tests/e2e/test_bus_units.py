"""The systemd units and the config file that are installed."""
import re
import shutil
import subprocess

import pytest

from harness import BUILD, SOURCE


@pytest.fixture
def units(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd-analyze is not installed")
    service = (SOURCE / "systemd/edipd.service.in").read_text()
    (tmp_path / "edipd.service").write_text(service.replace("@bindir@", str(BUILD)))
    shutil.copy(SOURCE / "systemd/edipd.socket", tmp_path)
    return tmp_path


def analyze(*arguments):
    result = subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_units_are_valid(units):
    analyze("verify", "--man=no", "--recursive-errors=no", *units.iterdir())


def test_the_sandbox_scores_under_two(units):
    analyze("security", "--offline=true", "--threshold=19", units / "edipd.service")


def test_each_section_of_the_sample_config_is_valid(tmp_path):
    sample = re.sub(r"^#(?=\S)", "", (SOURCE / "systemd/edipd.conf").read_text(), flags=re.M)
    sections = sample.split("[display main]")[1:]
    assert len(sections) == 3
    for section in sections:
        (tmp_path / "edipd.conf").write_text("[display main]" + section)
        subprocess.run([BUILD / "edipd", "--config", tmp_path / "edipd.conf", "--check-config"],
                       check=True)
