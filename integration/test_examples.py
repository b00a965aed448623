"""The examples run as their first lines say, on shorter runs."""

import re
import subprocess
import sys

import matplotlib.image
import pytest
from support import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture(scope="module")
def results(netsim, tmp_path_factory):
    root = tmp_path_factory.mktemp("results")
    short = ["--set=duration=300ms", "--set=warmup=50ms"]
    netsim("run", *short, "--out", root / "run")
    netsim("sweep", EXAMPLES / "codebooks.yaml", *short, "--set=replications=2", "--out", root / "sweep")
    return root


@pytest.mark.parametrize("script", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_script_draws_a_figure(results, script, tmp_path):
    folder, figure = results / script.partition("_")[0], tmp_path / "figure.png"
    subprocess.run([sys.executable, "-W", "error", EXAMPLES / script, folder, figure], check=True)
    pixels = matplotlib.image.imread(figure)
    coloured = abs(pixels[..., 0] - pixels[..., 2]) > 0.2  # the axes and text are grey
    assert coloured.sum() > 500


@pytest.mark.parametrize("study", sorted(path.name for path in EXAMPLES.glob("*.yaml")))
def test_study_is_valid(netsim, study):
    assert "WRN" not in netsim("sweep", EXAMPLES / study, "--dry-run").stderr


def test_studies_in_the_manual_are_valid(netsim, tmp_path):
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/studies.md").read_text(), re.DOTALL)
    assert blocks
    for block in blocks:
        (tmp_path / "study.yaml").write_text(block)
        netsim("sweep", tmp_path / "study.yaml", "--dry-run")
