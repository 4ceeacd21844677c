"""Forward differentiation, on pairs of a value and its derivative."""

import math

from .reading import Tokens, Undefined

# Past this, the printed digits depend on the order in which a formula rounds.
LARGEST = 1e8

SENTENCES = {
    "start": ["<e> <op> <e>"],
    "e": ["x", "x", "<digit>", "(<e> <op> <e>)", "<e>^<power>", "pow(<e>, <power>)", "sin(<e>)",
          "cos(<e>)"],
    "op": list("+-*"),
    "power": list("1234"),
}
CONTEXT = {"x": ["0.<digit><digit>", "1.<digit>", "2.<digit>", "-1.<digit>"]}


def dual(value, slope):
    if max(abs(value), abs(slope)) > LARGEST:
        raise Undefined("too large")
    return value, slope


def combine(operator, f, g):
    if operator == "*":
        return dual(f[0] * g[0], f[1] * g[0] + f[0] * g[1])
    sign = 1 if operator == "+" else -1
    return dual(f[0] + sign * g[0], f[1] + sign * g[1])


def power(f, exponent):
    try:
        return dual(f[0] ** exponent, exponent * f[0] ** (exponent - 1) * f[1])
    except ArithmeticError as error:
        raise Undefined(str(error)) from error


def evaluate(text, context):
    tokens = Tokens(text, r"[0-9]+|sin|cos|pow")

    def expression():
        return tokens.infix(["+ -", "*"], factor, combine)

    def factor():
        f = primary()
        while tokens.accept("^"):
            f = power(f, tokens.integer(53))
        return f

    def primary():
        if tokens.accept("x"):
            return dual(float(context.get("x", 0)), 1.0)
        if tokens.peek().isdigit():
            return dual(float(tokens.integer(53)), 0.0)
        function = tokens.accept("sin", "cos", "pow")
        tokens.expect("(")
        f = expression()
        if function == "pow":
            tokens.expect(",")
            f = power(f, tokens.integer(53))
        elif function == "sin":
            f = math.sin(f[0]), math.cos(f[0]) * f[1]
        elif function == "cos":
            f = math.cos(f[0]), -math.sin(f[0]) * f[1]
        return tokens.closed(f, ")")

    return "%.4f %.4f" % tokens.finished(expression())
