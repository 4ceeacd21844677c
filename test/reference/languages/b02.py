"""Binary to integer, modulo 2 to the 32."""

from .b01 import SENTENCES
from .reading import bit_string

__all__ = ["SENTENCES", "evaluate"]


def evaluate(text, context):
    return str(int(bit_string(text), 2) % (1 << 32))
