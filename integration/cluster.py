"""A real Slurm of two nodes, on this machine's loopback address and in one folder."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from support import unavailable, wait_for

MAX_ARRAY_SIZE = 4

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort=16817
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket={dir}/munge.socket
SlurmUser=root
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool-%n
SlurmctldPidFile={dir}/slurmctld.pid
SlurmctldLogFile={dir}/slurmctld.log
SlurmdPidFile={dir}/slurmd-%n.pid
SlurmdLogFile={dir}/slurmd-%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize={max_array_size}
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16818 CPUs=1
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=16819 CPUs=1
PartitionName=closed Nodes=n1 Default=YES State=DOWN
PartitionName=short Nodes=n1,n2
"""


class Cluster:
    def __init__(self, folder):
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH", "SQUEUE"))}
        self.env["SLURM_CONF"] = str(folder / "slurm.conf")

    def __call__(self, *command):
        return subprocess.run(command, env=self.env, check=True, stdout=subprocess.PIPE, text=True).stdout

    def queue(self, *options):
        return self("squeue", "--noheader", "--array", "--format=%i", *options).split()

    def drain(self):
        wait_for(lambda: not self.queue(), seconds=300, pause=0.3)


def stop(pid_file):
    if not pid_file.exists():
        return
    pid = int(pid_file.read_text())

    def gone():
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
        except OSError:
            return True

    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGTERM)
    wait_for(gone)


@contextlib.contextmanager
def start():
    missing = [name for name in ("munged", "slurmctld", "slurmd", "sbatch") if not shutil.which(name)]
    if missing or os.geteuid() != 0:
        unavailable(f"a Slurm cluster needs root and its programs; missing: {missing}")
    with contextlib.ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))  # short enough for a socket
        folder.chmod(0o755)
        cluster = Cluster(folder)
        host = socket.gethostname().partition(".")[0]
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=host, dir=folder, max_array_size=MAX_ARRAY_SIZE)
        )
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)
        munge_files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "log", "seed")]
        daemons = {
            "munge": ["munged", "--force", f"--socket={folder}/munge.socket", *munge_files],
            "slurmctld": ["slurmctld"],
            "slurmd-n1": ["slurmd", "-N", "n1"],
            "slurmd-n2": ["slurmd", "-N", "n2"],
        }
        for name, command in daemons.items():
            pid_file = folder / f"{name}.pid"
            cleanup.callback(stop, pid_file)
            cluster(*command)
            wait_for(lambda file=pid_file: file.exists() and file.read_text(), seconds=30)
        wait_for(
            lambda: cluster("sinfo", "-hN", "-p", "short", "-o", "%T").split() == ["idle"] * 2, pause=0.3
        )
        cleanup.callback(cluster.drain)
        cleanup.callback(cluster, "scancel", "--user=root")
        yield cluster
