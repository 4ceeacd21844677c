"""Arithmetic calculator."""

from .reading import Tokens, integer_expression

SENTENCES = {
    "start": ["<e> <op> <e>"],
    "e": ["<int>", "<e> <op> <e>", "(<e> <op> <e>)"],
    "op": list("+-*/"),
}


def evaluate(text, context):
    tokens = Tokens(text, r"[0-9]+")
    return str(tokens.finished(integer_expression(tokens, ["+ -", "* /"])))
