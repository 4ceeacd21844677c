"""Currency calculator."""

from .reading import OPERATIONS, Rejected, Tokens

DOLLARS_PER = {"USD": 1.0, "EUR": 1.16}
NUMBER = r"[0-9]+(?:\.[0-9]+)?"

SENTENCES = {
    "start": ["<e>", "<e> + <e>"],
    "e": ["<money>", "<e> + <e>", "<e> - <e>", "(<e>) * <number>", "<e> / <number>"],
    "money": ["USD <number>", "EUR <number>"],
    "number": ["<nat>", "<nat>.<digit><digit>"],
}


def evaluate(text, context):
    tokens = Tokens(text, NUMBER + "|USD|EUR")

    def total():
        return tokens.infix(["+ -"], scaled, lambda operator, a, b: OPERATIONS[operator](a, b))

    def scaled():
        if tokens.accept("("):
            amount = tokens.closed(total(), ")")
        else:
            amount = DOLLARS_PER[tokens.match("USD|EUR")] * float(tokens.match(NUMBER))
        while operator := tokens.accept("*", "/"):
            factor = float(tokens.match(NUMBER))
            if operator == "/" and factor == 0:
                raise Rejected("division by zero")
            amount = amount * factor if operator == "*" else amount / factor
        return amount

    return f"USD {tokens.finished(total()):.2f}"
