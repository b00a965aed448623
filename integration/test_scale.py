"""Many runs merge within few open files and bounded memory. pytest -s shows the figures."""

import os
import resource
import subprocess
import time

import polars as pl
from support import write_study

TINY = {"duration": "1ms", "ues": {"web": {"count": 1, "sinr_db": 10, "dl": {"model": "ftp3"}}}}


def test_ten_thousand_runs_with_one_cut_short(netsim, tmp_path):
    def few_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))

    out = tmp_path / "out"
    study = write_study(
        tmp_path / "study.json", TINY, replications=1000, sweep={"ues.web.count": {"from": 1, "to": 10}}
    )
    netsim("sweep", study, "--out", out, "--shard", "1/1", preexec_fn=few_files)
    damaged = min(out.glob("runs/*/ues.arrow"))
    os.truncate(damaged, 100)

    start = time.monotonic()
    command = [netsim.program, "merge", out]
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=few_files
    ) as merge:
        message = merge.stderr.read().decode()
        _, status, usage = os.wait4(merge.pid, 0)
    megabytes = usage.ru_maxrss * 1024 / 1e6
    seconds, cpu = time.monotonic() - start, usage.ru_utime + usage.ru_stime
    print(f"merged in {seconds:.1f} s, {cpu:.1f} s of CPU and {megabytes:.0f} MB")

    assert os.waitstatus_to_exitcode(status) == 1
    assert str(damaged) in message
    assert megabytes < 500
    summary = pl.read_ipc(out / "summary.arrow")
    assert summary.height == summary["run"].n_unique() == 9999
    assert summary["dl_flow_delay_mean_ms"].null_count() == 9999
