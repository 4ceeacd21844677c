"""Mini-compiler, by recursive descent."""

from .reading import Tokens

KEYWORDS = "int main if else while do print return".split()
NAME = r"[a-z][a-z0-9]*"
LEVELS = ["||", "&&", "== !=", "< > <= >=", "+ -", "* / %"]
MNEMONICS = {"||": "or", "&&": "and", "==": "eq", "!=": "ne", "<": "lt", ">": "lt", "<=": "le",
             ">=": "le", "+": "plus", "-": "sub", "*": "mul", "/": "div", "%": "mod"}

SENTENCES = {
    "start": ["int main() { <statement> <statement> return <e>; }"],
    "statement": ["<name> = <e>;", "int <name>, <name> = <e>;", "print <e>;", ";", "<block>",
                  "if (<e>) <block>", "if (<e>) <block> else <block>", "while (<e>) <block>",
                  "do <block> while (<e>);"],
    "block": ["{}", "{ <statement> }"],
    "e": ["<nat>", "<name>", "<e> <op> <e>", "(<e> <op> <e>)", "-<e>", "!<e>"],
    "op": list(MNEMONICS),
}


class Compiler:
    def __init__(self, text):
        self.tokens = Tokens(text, NAME + r"|[0-9]+|\|\||&&|[=!<>]=")
        self.code, self.counts = [], {"t": 0, "L": 0}

    def fresh(self, prefix):
        self.counts[prefix] += 1
        return f"{prefix}{self.counts[prefix]}"

    def define(self, mnemonic, source):
        target = self.fresh("t")
        self.code.append(f"{mnemonic} {target} {source}")
        return target

    def operate(self, mnemonic, *operands):
        registers = ["r1", "r2"][:len(operands)]
        self.code += [f"load {register} {place}" for register, place in zip(registers, operands)]
        self.code.append(" ".join([mnemonic, *registers]))

    def binary(self, operator, a, b):
        self.operate(MNEMONICS[operator], *((b, a) if operator[0] == ">" else (a, b)))
        return self.define("store", "r1")

    def operand(self):
        if operator := self.tokens.accept("-", "!"):
            self.operate("neg" if operator == "-" else "not", self.operand())
            return self.define("store", "r1")
        if self.tokens.accept("("):
            return self.tokens.closed(self.expression(), ")")
        if self.tokens.peek().isdigit():
            return self.define("set", self.tokens.integer(32))
        return self.define("copy", self.tokens.match(NAME, KEYWORDS))

    def expression(self):
        return self.tokens.infix(LEVELS, self.operand, self.binary)

    def test(self):
        self.tokens.expect("(")
        value, otherwise = self.tokens.closed(self.expression(), ")"), self.fresh("L")
        self.code += [f"load r1 {value}", f"jz r1 {otherwise}"]
        return otherwise

    def block(self):
        self.tokens.expect("{")
        while not self.tokens.accept("}"):
            self.statement()

    def declaration(self):
        name = self.tokens.match(NAME, KEYWORDS)
        initial = [f"copy {name} {self.expression()}"] if self.tokens.accept("=") else []
        self.code += [f"var {name}", *initial]
        if self.tokens.match("[,;]") == ",":
            self.declaration()

    def conditional(self):
        end = self.test()
        self.block()
        if self.tokens.accept("else"):
            otherwise, end = end, self.fresh("L")
            self.code += [f"jump {end}", f"{otherwise}:"]
            self.block()
        self.code.append(f"{end}:")

    def loop(self, keyword):
        top = self.fresh("L")
        self.code.append(f"{top}:")
        if keyword == "while":
            end = self.test()
            self.block()
        else:
            self.block()
            self.tokens.expect("while")
            end = self.tokens.closed(self.test(), ";")
        self.code += [f"jump {top}", f"{end}:"]

    def statement(self):
        tokens = self.tokens
        if tokens.peek() == "{":
            self.block()
        elif tokens.accept("int"):
            self.declaration()
        elif tokens.accept("if"):
            self.conditional()
        elif keyword := tokens.accept("while", "do"):
            self.loop(keyword)
        elif keyword := tokens.accept("print", "return"):
            self.operate("ret" if keyword == "return" else keyword,
                         tokens.closed(self.expression(), ";"))
        elif not tokens.accept(";"):
            name = tokens.closed(tokens.match(NAME, KEYWORDS), "=")
            value = tokens.closed(self.expression(), ";")
            self.code.append(f"copy {name} {value}")


def evaluate(text, context):
    compiler = Compiler(text)
    compiler.tokens.expect("int", "main", "(", ")")
    compiler.block()
    return "\n".join(compiler.tokens.finished(compiler.code))
