"""The shipped sbatch scripts, on a private Slurm of one node that this test starts and stops."""

import contextlib
import getpass
import os
import shutil
import socket
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, case_file, cupcone, main, skip, table, wait_for

WORDS = [str(case_file("round_bar_fracture")), "--set", "mesh.element_size=0.8", "--backend", "cpu"]
WORDS += ["--set", "analysis.duration=1e-2", "--vary", "mesh.notch_radius=2:5:4"]
CONFIGURATION = """ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def slurm(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=30).stdout.strip()


@contextlib.contextmanager
def cluster():
    folder, host = Path.cwd(), socket.gethostname().split(".")[0]
    ports = [free_port(), free_port()]
    text = CONFIGURATION.format(host=host, ports=ports, user=getpass.getuser(), folder=folder)
    Path("slurm.conf").write_text(text)
    Path("munge.key").write_bytes(os.urandom(128))
    Path("munge.key").chmod(0o600)
    os.environ |= {"SLURM_CONF": f"{folder}/slurm.conf", "CUPCONE": PROGRAM}
    files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "log", "seed")]
    munge = ["munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files]
    with Path("daemons.log").open("w") as log:
        daemons = [subprocess.Popen(munge, stderr=log)]
        try:
            wait_for(Path("munge.socket").exists)
            daemons += [
                subprocess.Popen([name, "-D"], stderr=log) for name in ("slurmctld", "slurmd")
            ]
            wait_for(lambda: slurm("sinfo", "-h", "-o", "%t") == "idle", pause=0.2)
            yield
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()
            print(Path("daemons.log").read_text()[-600:])


def drain():
    wait_for(lambda: not slurm("squeue", "-h"), 200, pause=0.5)


def test_an_array_with_a_requeued_task_and_an_mpi_job():
    os.environ["PATH"] += ":/usr/sbin"
    if not all(map(shutil.which, ("slurmctld", "slurmd", "munged", "sbatch"))):
        skip("Slurm is not installed")
    cupcone("sweep", *WORDS, "-o", "alone", "--threads", 2)
    with cluster():
        array = ROOT / "cluster" / "sweep_array.sbatch"
        job = slurm("sbatch", "--parsable", "--array=1-2", array, *WORDS, "-o", "array")
        wait_for(Path("array/jobs/0002/case.yaml").exists)
        slurm("scancel", "--batch", "--signal=USR1", f"{job}_1")
        drain()
        assert "stopped by a signal" in Path(f"slurm-{job}_1.out").read_text()
        assert table("array/results.csv") == table("alone/results.csv")
        slurm("sbatch", ROOT / "cluster" / "sweep_mpi.sbatch", *WORDS, "-o", "tasks")
        drain()
        assert table("tasks/results.csv") == table("alone/results.csv")


main(globals())
