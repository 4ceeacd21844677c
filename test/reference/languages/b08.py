"""Activation record layout."""

from .reading import Tokens, fit

WIDTHS = {"char": 1, "int": 4, "double": 8}
NAME = r"[a-z][a-z0-9]*"

SENTENCES = {
    "start": ["<type> <variables>;", "<start> <start>"],
    "type": list(WIDTHS),
    "variables": ["<name>", "<name>[<nat>]", "<variables>, <variables>"],
}


def evaluate(text, context):
    tokens = Tokens(text, NAME + "|[0-9]+")
    words, offset = [], 0
    while tokens.peek() or not words:
        width = WIDTHS[tokens.match("|".join(WIDTHS))]
        separator = ","
        while separator == ",":
            words.append(f"{tokens.match(NAME, WIDTHS)}@{offset}")
            count = tokens.closed(tokens.integer(64), "]") if tokens.accept("[") else 1
            offset = fit(offset + count * width, 64)
            separator = tokens.match("[,;]")
    return " ".join(words) + f" size {offset}"
