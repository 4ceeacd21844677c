"""Prefix evaluator."""

from .reading import Tokens, calculate

SENTENCES = {"start": ["<op> <e> <e>"], "e": ["<int>", "<op> <e> <e>"], "op": list("+-*/")}


def evaluate(text, context):
    tokens = Tokens(text, r"-?[0-9]+")

    def expression():
        if operator := tokens.accept(*"+-*/"):
            return calculate(operator, expression(), expression())
        return tokens.integer(64)

    return str(tokens.finished(expression()))
