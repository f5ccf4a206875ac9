"""Run a command beside a one-node Slurm: slurm_cluster.py FOLDER COMMAND...

It must be started in network, mount, host-name and process namespaces of its own, so that the
daemons see only loopback and the machine's own /etc/slurm stays as it is.
"""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
AccountingStorageType=accounting_storage/none
JobCompType=jobcomp/filetxt
JobCompLoc={folder}/jobs.txt
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
MinJobAge=300
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
"""


def wait_for(ready, what):
    for _ in range(300):
        if ready():
            return
        time.sleep(0.1)
    sys.exit(f"{what} did not start")


def main(folder, command):
    if os.getpid() != 1:
        sys.exit("start this with unshare --net --mount --uts --pid --fork")
    socket.sethostname("localhost")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    # Without a second address, getaddrinfo takes the machine to have no IPv4 at all.
    subprocess.run(["ip", "address", "add", "127.0.0.2/8", "dev", "lo"], check=True)
    for name in "etc", "state", "spool":
        (folder / name).mkdir(parents=True)
    (folder / "etc" / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
    # The plugin drops SLURM_CONF before it calls srun, so the file must be in its usual place.
    subprocess.run(["mount", "--bind", folder / "etc", "/etc/slurm"], check=True)
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)
    files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
    munge = [
        "munged",
        "--foreground",
        "--force",
        *(f"--{k}={folder}/munge.{v}" for k, v in files.items()),
    ]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    daemons = [subprocess.Popen(munge, **quiet)]
    try:
        wait_for((folder / "munge.socket").exists, "munged")
        daemons += [subprocess.Popen([name, "-D"], **quiet) for name in ("slurmctld", "slurmd")]
        state = ["sinfo", "--noheader", "--format=%t"]
        wait_for(
            lambda: subprocess.run(state, capture_output=True).stdout.strip() == b"idle", "Slurm"
        )
        return subprocess.run(command).returncode
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait(30)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
