"""Bytecode interpreter."""

import operator

from .reading import Tokens, calculate

ARITHMETIC = {"iadd": "+", "isub": "-", "imul": "*", "idiv": "/", "irem": "%"}
CONSTANTS = {"iconst_m1": -1, **{f"iconst_{n}": n for n in range(6)}}
ACCESSES = [f"{verb}_{n}" for verb in ("iload", "istore") for n in range(4)]
TESTS = ["if" + test for test in ("eq", "ne", "lt", "le", "gt", "ge")]
COMPARISONS = ["if_icmp" + test for test in ("eq", "lt", "le", "gt", "ge")]
OPERAND_COUNTS = {
    **dict.fromkeys([*ARITHMETIC, *CONSTANTS, *ACCESSES, "ineg"], 0),
    **dict.fromkeys([*TESTS, *COMPARISONS, "bipush", "iload", "istore"], 1),
    "iinc": 2,
}

SENTENCES = {
    "start": ["<step> <step> <step> <step> <step>"],
    "step": ["<value>", "<value> <access>;", "<value> istore <slot>;", "iinc <slot> <int>;",
             "<value> <test> <slot>;", "<value> <value> <comparison> <slot>;"],
    "value": ["bipush <int>;", "<constant>;", "iload <slot>;", "<value> ineg;",
              "<value> bipush <int>; <arithmetic>;"],
    "slot": list("01234"),
    "access": ACCESSES,
    "arithmetic": list(ARITHMETIC),
    "constant": list(CONSTANTS),
    "test": TESTS,
    "comparison": COMPARISONS,
}


def assemble(text):
    tokens = Tokens(text, r"[0-9]+|[a-z][a-z0-9_]*")
    code = []
    while tokens.peek() or not code:
        name = tokens.match("|".join(OPERAND_COUNTS))
        operands = [-tokens.integer(32) if tokens.accept("-") else tokens.integer(32)
                    for _ in range(OPERAND_COUNTS[name])]
        if name in ACCESSES:
            name, operands = name[:-2], [int(name[-1])]
        code.append(tokens.closed((name, *operands), ";"))
    return code


class Machine:
    def __init__(self):
        self.stack, self.locals, self.jumps = [], [0] * 256, 0

    def pop(self):
        return self.stack.pop() if self.stack else 0

    def execute(self, name, first=0, second=0):
        """Returns the number of instructions to skip."""
        slot = first % 256
        if name in TESTS or name in COMPARISONS:
            right = self.pop() if name in COMPARISONS else 0
            if getattr(operator, name[-2:])(self.pop(), right):
                self.jumps += 1
                return first
        elif name in ARITHMETIC:
            right = self.pop()
            self.stack.append(calculate(ARITHMETIC[name], self.pop(), right, 32))
        elif name == "istore":
            self.locals[slot] = self.pop()
        elif name == "iinc":
            self.locals[slot] = calculate("+", self.locals[slot], second, 32)
        elif name == "ineg":
            self.stack.append(-self.pop())
        else:
            self.stack.append({"iload": self.locals[slot], "bipush": first, **CONSTANTS}[name])
        return 0


def evaluate(text, context):
    code, machine, counter = assemble(text), Machine(), 0
    while counter < len(code):
        counter += 1 + machine.execute(*code[counter])
    stack = "".join(f" {value}" for value in machine.stack)
    used = "".join(f" {slot}:{value}" for slot, value in enumerate(machine.locals) if value)
    return f"stack{stack}, locals{used}, jumps {machine.jumps}"
