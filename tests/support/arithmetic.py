"""A controller's arithmetic, for the tests that compute what to expect."""

import math
import struct


def round_to_single(value):
    try:
        return struct.unpack("f", struct.pack("f", value))[0]
    except OverflowError:
        return math.copysign(math.inf, value)


def divide(a, b):
    """Integers truncate, and give 0 for a division by zero; reals follow IEEE 754."""
    if isinstance(a, int):
        return 0 if b == 0 else abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    if b != 0:
        return a / b
    return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)


def remainder(a, b):
    return 0 if b == 0 else a - divide(a, b) * b
