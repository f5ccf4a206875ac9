"""What the kernel `period` and a model's own code tell each other, in vectors of `p` and `out`."""

from compcore.models.definition import MOST_PARAMETERS
from compcore.models.seasons import MOST_SWITCHES

# After the parameters: the addresses of the model's rates and of its seasons; their number; the
# tolerance; the stretch to go, in shares of the period; the season; the period; the switches.
RATES, SEASONS, COUNT, PRECISION, START, STOP, SEASON, LENGTH, SWITCHES = range(
    MOST_PARAMETERS, MOST_PARAMETERS + 9
)
# Of a season: its duration, the period, 1 if it ends in a pulse, its switches, the pulsed states.
DURATION, PERIOD, PULSED, VALUES = range(4)
AFTER = VALUES + MOST_SWITCHES
