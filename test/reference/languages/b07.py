"""If-else calculator."""

from .reading import Tokens, integer_expression

SENTENCES = {
    "start": ["if (<test>) then <statement> else <statement>"],
    "statement": ["<e>;", "<start>"],
    "test": ["<e> == <e>", "<e> < <e>", "<small> == <small>", "<small> < <small>"],
    "small": ["<digit>", "<digit> - <digit>"],
    "e": ["<nat>", "<e> + <e>", "(<e> - <e>)", "<e> * <e>"],
}


def evaluate(text, context):
    tokens = Tokens(text, r"[0-9]+|if|then|else|==")

    def expression():
        return integer_expression(tokens, ["+ -", "*"])

    def statement():
        if not tokens.accept("if"):
            return tokens.closed(expression(), ";")
        tokens.expect("(")
        left, comparison, right = expression(), tokens.match("==|<"), expression()
        tokens.expect(")", "then")
        if_true, if_false = tokens.closed(statement(), "else"), statement()
        return if_true if (left == right if comparison == "==" else left < right) else if_false

    return str(tokens.finished(statement()))
