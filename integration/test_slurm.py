"""A sweep on Slurm gives the tables of a local one."""

import shutil

import pytest
from cluster import MAX_ARRAY_SIZE, start
from support import Netsim, tables, write_study

AWKWARD = """it's "my" $HOME; 50%j"""


@pytest.fixture(scope="module")
def cluster():
    with start() as running:
        yield running


def test_same_tables_after_a_cancelled_task(netsim, cluster, tmp_path):
    variants = {"plain": {}, AWKWARD: {"scheduler": "rr"}}
    study = write_study(
        tmp_path / "study.json", name=AWKWARD, replications=6, variants=variants, baseline="plain"
    )
    netsim("sweep", study, "--out", tmp_path / "local")
    out = tmp_path / AWKWARD
    submit = ["sweep", study, "--out", out, "--slurm", "--partition=short", "--time=7", "--account=radio"]

    # As after `go run`, the program is gone by the time that the jobs start.
    program = shutil.copy(netsim.program, tmp_path / "netsim")
    first = Netsim(program).json(*submit, "--sbatch=--hold", env=cluster.env)
    program.unlink()
    assert first["array_tasks"] == MAX_ARRAY_SIZE
    for job in (first["array_job"], first["merge_job"]):
        assert cluster("squeue", "-h", "-j", job, "-o", "%P %l %a") == "short 7:00 radio\n"
    status = netsim.json("status", out, env=cluster.env)
    assert (status["missing"], status["slurm"]) == (12, {"pending": MAX_ARRAY_SIZE + 1})

    cluster("scancel", f"{first['array_job']}_2")
    cluster("scontrol", "release", f"{first['array_job']},{first['merge_job']}")
    cluster.drain()
    nodes = cluster("squeue", "-h", "-r", "--states=completed", "-j", first["array_job"], "-o", "%N")
    assert set(nodes.split()) == {"n1", "n2"}
    assert (
        "3 of 12 replications have no results" in (out / f"slurm/merge-{first['merge_job']}.log").read_text()
    )
    assert "Slurm has no job left" in netsim("status", out, env=cluster.env).stdout

    assert netsim.json(*submit, env=cluster.env)["array_tasks"] == 1
    cluster.drain()
    assert tables(out) == tables(tmp_path / "local")
    assert "complete" in netsim("status", out, env=cluster.env).stdout


def test_same_capacity_to_a_precision(netsim, cluster, tmp_path):
    study = write_study(
        tmp_path / "study.json",
        {"ues": {"busy": {"sinr_db": 10, "dl": {"model": "full-buffer"}}}},
        replications=2,
        sweep={"scheduler": ["pf", "rr"]},
        capacity={"load": "ues.busy.count", "from": 1, "to": 15, "metric": "dl_edge_mbps", "at_least": 7},
        precision={"relative": 0.001, "max_replications": 4},
    )
    netsim("sweep", study, "--out", tmp_path / "local")
    out = r"back\slash 5%"
    netsim("sweep", study, "--out", out, "--slurm", "--partition=short", env=cluster.env, cwd=tmp_path)
    cluster.drain()
    assert tables(tmp_path / out) == tables(tmp_path / "local")


def test_refusal_is_passed_on(netsim, cluster, tmp_path):
    submit = ["sweep", write_study(tmp_path / "study.json"), "--out", tmp_path, "--slurm", "--partition=none"]
    assert "nvalid partition" in netsim(*submit, status=1, env=cluster.env).stderr
    assert not cluster.queue()
