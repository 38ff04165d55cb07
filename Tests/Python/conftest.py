import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import tailfit

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    """Files go there, and the user's own presets are out of sight."""
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))


@pytest.fixture(scope="session")
def command():
    """Runs the command, and returns what it printed: its error if it is to fail."""
    program = os.environ.get("TAILFIT_PROGRAM", ROOT / "build/bin/tailfit")

    def run(*words, fails=False):
        result = subprocess.run([program, *map(str, words)], capture_output=True, text=True)
        assert (result.returncode != 0) == fails, result.stderr
        return result.stderr if fails else result.stdout

    return run


@pytest.fixture(scope="session")
def room():
    return tailfit.design(size=(6, 5, 3), t60=0.4)


@pytest.fixture(scope="session")
def bursts():
    """Six seconds at 16 kHz of noise that starts and stops, as syllables do."""
    random = np.random.default_rng(1)
    sound = np.zeros(6 * 16000, np.float32)
    for start in range(1000, len(sound) - 9000, 8000):
        length = random.integers(1500, 3500)
        sound[start : start + length] = 0.1 * random.standard_normal(length)
    return sound
