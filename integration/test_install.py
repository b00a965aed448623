"""netsim works outside the checkout: from a release archive, from a git URL and as a Go library.

The first two install what is committed.
"""

import hashlib
import os
import shutil
import subprocess

import pytest
from support import ROOT, Netsim


def call(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    call("git", "clone", "--quiet", ROOT.as_uri(), folder)
    return folder


def check_in_an_empty_folder(program, folder):
    folder.mkdir()
    netsim, alone = Netsim(program), {"cwd": folder, "env": {}}
    assert netsim.json("run", "--set=duration=200ms", **alone)["dl_throughput_mbps"] > 0
    assert len(list(folder.glob("results/*/summary.arrow"))) == 1
    assert netsim.json("sweep", "study-dai", "--dry-run", **alone)["runs"] > 0


def test_release_archive(clone, tmp_path):
    """Only this machine's archive is built: each other one takes minutes."""
    call("git", "tag", "v1.999.0", cwd=clone)
    call(clone / ".ci/release", tmp_path, "/".join(call("go", "env", "GOOS", "GOARCH").split()))
    checksum, name = (tmp_path / "SHA256SUMS").read_text().split()
    assert hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() == checksum
    call("tar", "-xf", name, cwd=tmp_path)
    folder = tmp_path / name.removesuffix(".tar.gz")
    assert "CGO_ENABLED=0" in call("go", "version", "-m", folder / "netsim")
    assert "Apache License" in (folder / "THIRD-PARTY-NOTICES.txt").read_text()
    check_in_an_empty_folder(folder / "netsim", tmp_path / "empty")
    netsim = Netsim(folder / "netsim")
    assert netsim.json("version")["version"] == "v1.999.0"
    netsim("sweep", folder / "examples/codebooks.yaml", "--dry-run")


def test_install_from_a_git_url(clone, tmp_path):
    call("go", "install", "./cmd/netsim", cwd=clone, env=os.environ | {"GOBIN": str(tmp_path)})
    check_in_an_empty_folder(tmp_path / "netsim", tmp_path / "empty")


def test_go_api_from_another_module(netsim, tmp_path):
    module = shutil.copytree(ROOT / "examples/go-api", tmp_path / "module")
    call("go", "mod", "edit", f"-replace=netsim={ROOT}", cwd=module)
    expected = []
    for codebook in ("fixed", "rel13"):
        sets = ["--set=duration=1s", "--set=errors.dci_miss=10%", f"--set=harq_ack.codebook={codebook}"]
        row = netsim.json("run", *sets, cwd=tmp_path)
        rate, errors = row["dl_throughput_mbps"], row["codebook_size_errors"]
        expected.append(f"{codebook}: {rate:.1f} Mbit/s, {errors} codebooks of the wrong size")
    assert call("go", "run", "-mod=mod", ".", cwd=module).splitlines() == expected
