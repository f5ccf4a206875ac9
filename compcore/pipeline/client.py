"""The command of every job: client.py WORKERS OWNER ARGUMENT...

It hands the job to a worker whose socket is in the folder WORKERS, starting one if all are busy.
With - for the folder, it does the job itself. It is run as a file and imports next to nothing.
"""

import json
import os
import socket
import sys
from contextlib import suppress
from itertools import count
from pathlib import Path


def main(folder: str, owner: str, *words: str) -> int:
    if folder == "serve":
        _find_package()
        from compcore.pipeline.worker import serve

        serve(socket.socket(fileno=int(words[0])), int(owner))
        return 0
    if folder != "-":
        with suppress(OSError):  # such as a path too long for a socket
            address = _free_address(Path(folder))
            for start in False, True:
                if start:
                    _start_worker(address, owner)
                if (status := _hand_over(address, words)) is not None:
                    return status
    _find_package()
    from compcore.pipeline.worker import work_alone

    return work_alone(words)


def _find_package() -> None:
    """In a conda environment or a container, compcore is still the one that began the run."""
    sys.path.append(str(Path(__file__).parents[2]))


def _free_address(folder: Path) -> Path:
    """Its lock is held until this process ends."""
    import fcntl

    for slot in count():
        lock = os.open(folder / f"{slot}.lock", os.O_CREAT | os.O_RDWR)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            break
        except BlockingIOError:
            os.close(lock)
    return folder / str(slot)


def _start_worker(address: Path, owner: str) -> None:
    import subprocess

    address.unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(address))
        listener.listen()
        command = [sys.executable, "-P", __file__, "serve", owner, str(listener.fileno())]
        nothing = subprocess.DEVNULL
        subprocess.Popen(
            command, stdin=nothing, stdout=nothing, stderr=nothing, pass_fds=[listener.fileno()]
        )


def _hand_over(address: Path, words: tuple[str, ...]) -> int | None:
    """The job's exit status, or None if no worker took it."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(address))
            socket.send_fds(connection, [b"?"], [1, 2])
            connection.sendall(
                json.dumps({"folder": str(Path.cwd()), "words": words}).encode() + b"\n"
            )
            if not connection.recv(1):
                return None
        except OSError:
            return None
        with suppress(OSError):
            if status := connection.recv(1):
                return status[0]
    print(
        "Error: the job's process crashed or was killed, perhaps for lack of memory.",
        file=sys.stderr,
    )
    return 1


if __name__ == "__main__":
    try:
        status = main(*sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    sys.stderr.flush()
    os._exit(status)  # tearing down the scientific stack would take longer than many jobs
