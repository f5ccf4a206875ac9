"""The command of every job: client.py WORKERS OWNER ARGUMENT...

It hands the job to a worker whose socket is in the folder WORKERS, starting one if all are busy.
With - for the folder, it does the job itself. It is run as a file, without `site`, and
imports next to nothing.
"""

import _socket  # `socket`, `json` and `pathlib` would double the time that each job takes to start
import marshal
import os
import sys
from itertools import count


def main(folder: str, owner: str, *words: str) -> int:
    if folder == "serve":
        _find_package()
        from compcore.pipeline.worker import serve

        serve(int(words[0]), int(owner))
        return 0
    if folder != "-":
        try:
            address = _free_address(folder)
            for start in False, True:
                if start:
                    _start_worker(address, owner)
                if (status := _hand_over(address, words)) is not None:
                    return status
        except OSError:  # such as a path too long for a socket
            pass
    _find_package()
    from compcore.pipeline.worker import work_alone

    return work_alone(words)


def _find_package() -> None:
    """In a conda environment or a container, compcore is still the one that began the run."""
    if sys.flags.no_site:
        import site

        site.main()
    sys.path.append(__file__.rsplit(os.sep, 3)[0])


def _free_address(folder: str) -> str:
    """Its lock is held until this process ends."""
    import fcntl

    for slot in count():
        lock = os.open(f"{folder}/{slot}.lock", os.O_CREAT | os.O_RDWR)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            break
        except BlockingIOError:
            os.close(lock)
    return f"{folder}/{slot}"


def _start_worker(address: str, owner: str) -> None:
    import socket
    import subprocess
    from pathlib import Path

    Path(address).unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        command = [sys.executable, "-P", __file__, "serve", owner, str(listener.fileno())]
        nothing = subprocess.DEVNULL
        subprocess.Popen(
            command, stdin=nothing, stdout=nothing, stderr=nothing, pass_fds=[listener.fileno()]
        )


def _hand_over(address: str, words: tuple[str, ...]) -> int | None:
    """The job's exit status, or None if no worker took it."""
    connection, begun = _socket.socket(_socket.AF_UNIX), False
    streams = b"".join(number.to_bytes(4, sys.byteorder) for number in (1, 2))
    try:
        connection.connect(address)
        connection.sendmsg([b"?"], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, streams)])
        connection.sendall(marshal.dumps((os.getcwd(), words)))  # noqa: PTH109
        if (begun := bool(connection.recv(1))) and (status := connection.recv(1)):
            return status[0]
    except OSError:
        pass
    finally:
        connection.close()
    if not begun:
        return None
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
