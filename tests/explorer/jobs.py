"""Jobs that misbehave, for a worker to import."""

import os
import time


def identity():
    yield os.getpid()


def endless():
    yield os.getpid()
    while True:
        time.sleep(0.01)
        yield None


def stuck():
    yield os.getpid()
    time.sleep(1000)


def greedy():
    yield os.getpid()
    held = b"x" * 400_000_000
    time.sleep(1000)
    yield len(held)


def crashing():
    yield os.getpid()
    os._exit(1)
