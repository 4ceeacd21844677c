"""Type checker."""

from .reading import Tokens

SIGNATURES = {
    "! bool": "bool",
    "int + int": "int",
    "int - int": "int",
    "int < int": "bool",
    "int == int": "bool",
    "bool == bool": "bool",
    "bool && bool": "bool",
}

SENTENCES = {
    "start": ["<any> <op> <any>", "<truth>", "<number>"],
    "any": ["<number>", "<truth>", "(<any> <op> <any>)", "!<any>"],
    "number": ["<nat>", "<number> + <number>", "<number> - <number>"],
    "truth": ["true", "false", "!<truth>", "(<number> < <number>)", "(<number> == <number>)",
              "(<truth> && <truth>)", "(<truth> == <truth>)"],
    "op": ["+", "-", "<", "==", "&&"],
}


def result(*signature):
    return SIGNATURES.get(" ".join(signature), "type error")


def evaluate(text, context):
    tokens = Tokens(text, r"[0-9]+|true|false|==|&&")

    def expression():
        return tokens.infix(["&&", "==", "<", "+ -"], operand, lambda op, a, b: result(a, op, b))

    def operand():
        if tokens.accept("!"):
            return result("!", operand())
        if tokens.accept("("):
            return tokens.closed(expression(), ")")
        return "int" if tokens.match("[0-9]+|true|false").isdigit() else "bool"

    return tokens.finished(expression())
