"""Input beyond the limits is refused cheaply, unwritable folders early, and exports hold no formula."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

TRACED = "ues: {a: {dl: {model: trace, file: t.csv}}}"
HEADER = "time_ms,size\n"
ALIASES = "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}x]\n" for i in range(30))

# The scenario and study readers share these.
ANY_FILE = {
    "size": ("#\n" * 600_000, "limit of 1 MB"),
    "brackets": ("a: " + "[" * 90_000, r"f\.yaml:1: nested deeper"),
    "indentation": ("".join(" " * i + "a:\n" for i in range(1300)), r"f\.yaml:21: nested deeper"),
    "aliases": (ALIASES, r"f\.yaml:\d+: a\d: aliases expand"),
    "keys": ("".join(f"k{i}: 1\n" for i in range(20_000)), r"f\.yaml:2001: more than the limit"),
}
SCENARIOS = {
    "UEs": ("ues: {a: {count: 1e9}}", r"f\.yaml:1: ues\.a\.count: .* out of range"),
    "cells": ("layout: {sites: 1000}", r"f\.yaml:1: layout\.sites: "),
    "UEs times cells": (
        "layout: {sites: 19}\nues: {a: {count: 20000}}",
        r"f\.yaml:2: ues\.a\.count: .* 57 cells",
    ),
    "groups": ("ues:\n" + "".join(f"  g{i}: {{}}\n" for i in range(1999)), r"f\.yaml:502: ues: more than"),
    "flows": (
        "ues: {a: {count: 2000, dl: {model: ftp3, files_per_s: 1e5}}}",
        r"files_per_s: .* flows a second",
    ),
    "cycle": ("extends: f.yaml", r"f\.yaml:1: extends: a cycle"),
    "all at once": (
        "sed: 1\nseed: -1\nerrors: {pdsch: .nan}\nname: a\nname: b",
        r"(?s)(?=.*:1: sed: )(?=.*:2: seed: )(?=.*:3: errors\.pdsch: )(?=.*:5: name: repeated)",
    ),
}
STUDIES = {
    "points": ("sweep: {seed: {from: 1, to: 9999}, ues.heavy.count: {from: 1, to: 9999}}", "limit is 20000"),
    "runs": (
        "replications: 200000\nsweep: {scheduler: [pf, rr]}",
        r"f\.yaml:1: replications: .* 400000 runs",
    ),
    "last point": (
        "sweep: {ues.heavy.count: {from: 100, to: 14000, step: 100},"
        " ues.light.count: {from: 50, to: 6050, step: 50}}",
        r"f\.yaml:1: ues\.heavy\.count: .* 20050 UEs",
    ),
    "steps": ("sweep: {errors.pdsch: {from: 0, to: 1, step: 1e-300}}", r"f\.yaml:1: errors\.pdsch: .* limit"),
}
# Each has a start, a row, how often that comes, and the message.
TRACES = {
    "size": (HEADER, "1,1\n", 26_000_000, "limit of 100 MB"),
    "lines": (HEADER, "1,1\r", 4_000_000, "limit of 2000000 lines"),
    "columns": ("", "," * 99_000 + "\n", 190, r"t\.csv:1: no row above"),
    "open quote": (HEADER + '"', "1,1\n", 1_900_000, r"t\.csv:2: a quote"),
}


# A child's peak memory starts at its parent's, so a small process stands between pytest and netsim.
MEASURE = """
import resource, subprocess, sys
resource.setrlimit(resource.RLIMIT_CPU, (3, 3))  # far above any honest refusal
print(subprocess.call(sys.argv[1:]), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def check_refusal(netsim, folder, command, text, message):
    (folder / "f.yaml").write_text(text)
    before = set(folder.iterdir())
    args = [sys.executable, "-c", MEASURE, netsim.program, command, "f.yaml"]
    done = subprocess.run(args, cwd=folder, capture_output=True, text=True, check=True)
    status, kilobytes = map(int, done.stdout.split())
    assert status == 2
    assert kilobytes < 200_000
    assert re.search(message, done.stderr), done.stderr
    assert "goroutine" not in done.stderr
    assert set(folder.iterdir()) == before


@pytest.mark.parametrize("case", ANY_FILE | SCENARIOS)
def test_scenario_is_refused(netsim, tmp_path, case):
    check_refusal(netsim, tmp_path, "run", *(ANY_FILE | SCENARIOS)[case])


@pytest.mark.parametrize("case", ANY_FILE | STUDIES)
def test_study_is_refused(netsim, tmp_path, case):
    check_refusal(netsim, tmp_path, "sweep", *(ANY_FILE | STUDIES)[case])


@pytest.mark.parametrize("case", TRACES)
def test_trace_is_refused(netsim, tmp_path, case):
    start, row, times, message = TRACES[case]
    (tmp_path / "t.csv").write_text(start + row * times)
    check_refusal(netsim, tmp_path, "run", TRACED, message)


@pytest.mark.parametrize(
    "out", [[], ["--out", "."], ["--out", "new/folder"]], ids=["default", "existing", "new"]
)
@pytest.mark.parametrize("command", [["run"], ["sweep", "../study.yaml"]], ids=["run", "sweep"])
def test_unwritable_folder_is_found_before_the_run(netsim, command, out):
    nobody = 65534 if os.geteuid() == 0 else None  # root may write anywhere
    with tempfile.TemporaryDirectory() as name:  # that user cannot enter pytest's own folders
        folder = Path(name)
        folder.chmod(0o755)
        program = shutil.copy(netsim.program, folder)
        (folder / "study.yaml").write_text("replications: 2")
        (folder / "locked").mkdir(0o555)
        args = [program, *command, *out, "--set=duration=1000h"]
        done = subprocess.run(
            args, cwd=folder / "locked", user=nobody, capture_output=True, text=True, timeout=60
        )
    assert done.returncode == 1
    assert re.search("cannot write to .*permission denied", done.stderr), done.stderr


@pytest.mark.parametrize("text", ["=A1", "+A1", "-A1", "@A1", " =A1", "\t=A1", "a;=A1;", "a\n=A1", 'a",=A1'])
def test_exported_text_starts_no_formula(netsim, tmp_path, text):
    scenario = tmp_path / "s.json"
    scenario.write_text(json.dumps({"name": text, "duration": "1ms", "warmup": 0, "ues": {text: {}}}))
    netsim("run", scenario, "--out", tmp_path / "out")
    netsim("export", tmp_path / "out")
    for name in ("summary.csv", "ues.csv"):
        for separator in ",;":  # a spreadsheet splits by its locale
            with (tmp_path / "out" / name).open(newline="") as file:
                cells = [
                    cell.strip()
                    for row in csv.reader(file, delimiter=separator)
                    for cell in row
                    if "A1" in cell
                ]
            assert cells
            assert not [cell for cell in cells if cell[0] in "=+-@"]
