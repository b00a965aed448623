import os
import subprocess

import pytest
from support import ROOT, Netsim


@pytest.fixture(scope="session")
def netsim(tmp_path_factory):
    """The program named by $NETSIM, or else one built from this checkout."""
    if "NETSIM" in os.environ:
        return Netsim(os.environ["NETSIM"])
    program = tmp_path_factory.mktemp("bin") / "netsim"
    subprocess.run(["go", "build", "-o", program, "./cmd/netsim"], cwd=ROOT, check=True)
    return Netsim(program)
