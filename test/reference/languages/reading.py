"""Tokens, operator precedence and C's integer arithmetic, for the references."""

import re


class Rejected(Exception):
    """The program must fail on this input."""


class Undefined(Exception):
    """The language gives this input no meaning, as when a value overflows."""


class Tokens:
    """A cursor over the matches of a pattern; any other visible character is a token too."""

    def __init__(self, text, pattern):
        self.rest = re.findall(pattern + r"|\S", text)[::-1]

    def peek(self):
        return self.rest[-1] if self.rest else ""

    def take(self):
        if not self.rest:
            raise Rejected("syntax error")
        return self.rest.pop()

    def accept(self, *choices):
        return self.take() if self.peek() in choices else None

    def expect(self, *sequence):
        for token in sequence:
            if self.take() != token:
                raise Rejected("syntax error")

    def match(self, pattern, reserved=()):
        if not re.fullmatch(pattern, self.peek()) or self.peek() in reserved:
            raise Rejected("syntax error")
        return self.take()

    def integer(self, bits):
        return fit(int(self.match(r"-?[0-9]+")), bits)

    def closed(self, value, *closers):
        """Returns the value, which these tokens must follow."""
        self.expect(*closers)
        return value

    def finished(self, value):
        """Returns the value, which nothing may follow."""
        if self.rest:
            raise Rejected("syntax error")
        return value

    def infix(self, levels, operand, combine):
        """Reads left-associative operators; levels go from the loosest to the tightest."""
        if not levels:
            return operand()
        value = self.infix(levels[1:], operand, combine)
        while operator := self.accept(*levels[0].split()):
            value = combine(operator, value, self.infix(levels[1:], operand, combine))
        return value


def fit(value, bits):
    if abs(value) >= 1 << (bits - 1):
        raise Undefined("overflow")
    return value


def quotient(a, b):
    if b == 0:
        raise Rejected("division by zero")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


OPERATIONS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": quotient,
    "%": lambda a, b: a - b * quotient(a, b),
    "&": lambda a, b: a & b,
    "|": lambda a, b: a | b,
}


def calculate(operator, a, b, bits=64):
    return fit(OPERATIONS[operator](a, b), bits)


def integer_expression(tokens, levels, bits=64):
    """Evaluates infix arithmetic with parentheses and unary minus."""
    def operand():
        if tokens.accept("-"):
            return -operand()
        if tokens.accept("("):
            return tokens.closed(integer_expression(tokens, levels, bits), ")")
        return tokens.integer(bits)

    return tokens.infix(levels, operand, lambda operator, a, b: calculate(operator, a, b, bits))


def bit_string(text):
    bits = "".join(text.split())
    if not bits or bits.strip("01"):
        raise Rejected("syntax error")
    return bits
