"""The Promela-like language, by recursive descent."""

from .reading import Rejected, Tokens, integer_expression

TYPES = ["bit", "byte", "int"]
KEYWORDS = TYPES + "assert break do fi if init len od proctype run skip".split()
NAME = r"[A-Za-z][A-Za-z0-9]*"
LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"]

SENTENCES = {
    "start": ["<type> <name>[<size>];\ninit { <step>; <step> }",
              "<type> <name>;\nproctype <name>() { <step> -> <step> }"],
    "type": TYPES,
    "size": ["<int>", "<size> <fold> <size>", "(<size> <fold> <size>)"],
    "fold": list("+-*/%&|"),
    "step": ["<variable> = <e>", "skip", "break", "<e>", "assert(<e>)", "run <name>()",
             "<type> <name>[<size>]", "if :: <step> :: <step> fi", "do :: <e> -> <step> od"],
    "variable": ["<name>", "<name>[<e>]"],
    "e": ["<nat>", "<variable>", "len(<variable>)", "<unary> <e>", "<e> <op> <e>",
          "(<e> <op> <e>)", "<e> <op> <e> <op> <e>"],
    "unary": list("-~!"),
    "op": " ".join(LEVELS).split(),
}


def tree(*parts):
    return f"({' '.join(parts)})"


def binary(operator, a, b):
    if operator in (">", ">="):
        return tree(operator.replace(">", "<"), b, a)
    return tree(operator, a, b)


class Parser(Tokens):
    def name(self):
        return self.match(NAME, KEYWORDS)

    def variable(self):
        name = self.name()
        if self.accept("["):
            return tree("index", name, self.closed(self.expression(), "]"))
        return name

    def operand(self):
        if operator := self.accept("-", "~", "!"):
            return tree("neg" if operator == "-" else operator, self.operand())
        if self.accept("("):
            return self.closed(self.expression(), ")")
        if self.accept("len"):
            self.expect("(")
            return tree("len", self.closed(self.variable(), ")"))
        return str(self.integer(32)) if self.peek().isdigit() else self.variable()

    def expression(self):
        return self.infix(LEVELS, self.operand, binary)

    def declaration(self):
        kind, name = self.match("|".join(TYPES)), self.name()
        if self.accept("["):
            size = integer_expression(self, ["|", "&", "+ -", "* / %"], 32)
            name = tree("index", name, str(self.closed(size, "]")))
        return tree("var", kind, name)

    def options(self):
        self.expect("::")
        steps = self.steps()
        return tree("::", steps, self.options()) if self.peek() == "::" else tree("::", steps)

    def step(self):
        if self.peek() in TYPES:
            return self.declaration()
        if keyword := self.accept("skip", "break"):
            return keyword
        if keyword := self.accept("if", "do"):
            return tree(keyword, self.closed(self.options(), keyword[::-1]))
        if self.accept("run"):
            return tree("run", self.closed(self.name(), "(", ")"))
        if self.accept("assert"):
            self.expect("(")
            return tree("assert", self.closed(self.expression(), ")"))
        value = self.expression()
        return tree("=", value, self.expression()) if self.accept("=") else value

    def steps(self):
        return self.infix(["; ->"], self.step, lambda _, a, b: tree(";", a, b))

    def body(self):
        self.expect("{")
        return self.closed(self.steps(), "}")

    def unit(self):
        if self.accept("init"):
            return tree("init", self.body())
        if self.accept("proctype"):
            return tree("proctype", self.closed(self.name(), "(", ")"), self.body())
        return self.closed(self.declaration(), ";")


def evaluate(text, context):
    parser = Parser(text, NAME + r"|[0-9]+|::|->|\|\||&&|<<|>>|[=!<>]=")
    units = []
    while parser.peek():
        units.append(parser.unit())
    if not units:
        raise Rejected("syntax error")
    return "\n".join(units)
