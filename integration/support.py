"""What the integration tests share."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

# One carrier, with files in both directions.
SMALL_CELL = {
    "duration": "200ms",
    "warmup": "0ms",
    "scells.count": 0,
    "ues": {
        "busy": {"count": 2, "dl": {"model": "full-buffer"}},
        "web": {
            "count": 3,
            "dl": {"model": "ftp3", "file_size": "10kB", "files_per_s": 10},
            "ul": {"model": "ftp3", "file_size": "1kB", "files_per_s": 10},
        },
    },
}


class Netsim:
    def __init__(self, program):
        self.program = program

    def __call__(self, *args, status=0, **options):
        done = subprocess.run([self.program, *map(str, args)], capture_output=True, text=True, **options)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *args, **options):
        return json.loads(self(*args, "--json", **options).stdout)

    def start(self, *args):
        quiet = subprocess.DEVNULL
        return subprocess.Popen([self.program, *map(str, args)], stdout=quiet, stderr=quiet)


def write_study(path, changes=None, **keys):
    path.write_text(json.dumps({"set": SMALL_CELL | (changes or {}), **keys}))
    return path


def tables(folder):
    found = {path.name: path.read_bytes() for path in folder.glob("*.arrow")}
    assert "summary.arrow" in found
    return found


def wait_for(condition, seconds=120, pause=0.05):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(pause)


def unavailable(reason):
    """Skip the test, except in CI, which must run them all."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
