"""Fixtures that start the programs, and stop and check them when the test ends."""
import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness import MODELS, Daemon, Rig
from simulator import Simulator


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def new_folder(cleanup):
    """Makes folders whose paths are short enough for a socket, unlike tmp_path."""
    def make():
        folder = Path(tempfile.mkdtemp(prefix="edip-"))
        cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
        return folder
    return make


@pytest.fixture
def start_sim(cleanup, new_folder):
    """start_sim(model, *arguments)"""
    def start(model="ediptft43", *arguments):
        sim = Simulator(model, new_folder(), *arguments)
        cleanup.callback(sim.stop)
        return sim
    return start


@pytest.fixture
def start_daemon(cleanup, new_folder):
    """start_daemon(*arguments, wait_online=True, env=None)"""
    def start(*arguments, **options):
        daemon = Daemon(new_folder(), *arguments, **options)
        cleanup.callback(daemon.stop)
        return daemon
    return start


@pytest.fixture
def start_rig(start_sim, start_daemon):
    """start_rig(model, sim=[arguments], daemon=[arguments])"""
    def start(model="ediptft43", sim=(), daemon=()):
        simulator = start_sim(model, *sim)
        return Rig(simulator, start_daemon("--serial", simulator.link, *daemon))
    return start


@pytest.fixture(params=MODELS)
def model(request):
    return request.param


@pytest.fixture
def rig(start_rig, model):
    """Runs the test once for each model."""
    return start_rig(model)


@pytest.fixture
def tft(start_rig):
    return start_rig("ediptft43")


@pytest.fixture
def mono(start_rig):
    return start_rig("edip160")
