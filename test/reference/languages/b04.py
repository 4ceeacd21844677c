"""Postfix evaluator."""

from .reading import Rejected, Tokens, calculate

SENTENCES = {"start": ["<e> <e> <op>"], "e": ["<int>", "<e> <e> <op>"], "op": list("+-*/")}


def evaluate(text, context):
    tokens = Tokens(text, r"-?[0-9]+")
    stack = []
    while tokens.peek():
        if len(stack) >= 2 and (operator := tokens.accept(*"+-*/")):
            stack[-2:] = [calculate(operator, *stack[-2:])]
        else:
            stack.append(tokens.integer(64))
    if len(stack) != 1:
        raise Rejected("syntax error")
    return str(stack[0])
