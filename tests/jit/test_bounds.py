"""`.ci/run` also runs the kernels' own tests with these checks on."""

import os
import subprocess
import sys

PROGRAM = """
import numpy as np
from compcore.jit.lanes import WIDTH, entry_point
from compcore.jit.memory import advance, contents, floats, load_quad, stack_lanes

@entry_point("f8(f8[::1], i8, i8)", False)
def touch(array, way, k):
    numbers = advance(floats(stack_lanes(1)), 2)
    if way == 0:
        numbers[k - 2] = 1.0
    elif way == 1:
        load_quad(numbers, k - 2 - 3 * (k > 0))
    return contents(array)[k] if way == 2 else array[k] if way == 3 else 0.0

for way in range(4):
    for k in (0, WIDTH - 1, WIDTH, -WIDTH - 1):
        try:
            touch(np.zeros(WIDTH), way, k)
            print(end="+")
        except IndexError:
            print(end="-")
"""


def test_each_way_out_of_a_buffer_is_caught():
    variables = os.environ | {"COMPCORE_CHECK_BOUNDS": "1"}
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], env=variables) == b"++--" * 4
