"""Count ones."""

from .reading import bit_string

SENTENCES = {"start": ["<bits><bits><bits>"], "bits": ["0", "1", "<bits><bits>", "1<bits>0<bits>"]}


def evaluate(text, context):
    return str(bit_string(text).count("1"))
