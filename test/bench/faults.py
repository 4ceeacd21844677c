"""Plants slips in a grammar's actions. It works on the text, and knows nothing of the repairer."""

import random
import re
from collections.abc import Callable, Iterator

Change = tuple[int, int, str]  # Start, end and the new text.
Planter = Callable[[str, str, random.Random], Iterator[Change]]  # Of an action and all the rules.

QUOTED = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+')"""
VALUE = r"\$(?:<\w+>)?-?\d+"
ARGUMENT = rf"(?:{QUOTED}|[^(),\"']|\([^()]*\))+"
KEYWORDS = {"if", "while", "for", "switch", "sizeof"}
OPERATORS = [["+", "-", "*", "/", "%"], ["&", "|", "^"], ["&&", "||"], ["=", "+=", "-="]]


def actions(grammar: str) -> Iterator[tuple[int, int]]:
    depth = start = 0
    begin = grammar.index("\n%%")
    tokens = re.compile(rf"{QUOTED}|/\*.*?\*/|[{{}}]", re.S)
    for token in tokens.finditer(grammar, begin, (grammar + "\n%%").index("\n%%", begin + 1)):
        depth += (token[0] == "{") - (token[0] == "}")
        if token[0] == "{" and depth == 1:
            start = token.start()
        if token[0] == "}" and depth == 0:
            yield start, token.end()


def in_code(pattern: str, action: str) -> Iterator[re.Match[str]]:
    """Matches that do not start inside a string."""
    found = re.finditer(rf"(?P<code>{pattern})|{QUOTED}", action)
    return (match for match in found if match["code"] is not None)


def rewrite(pattern: str, new: Callable[[re.Match[str], str, random.Random], str]) -> Planter:
    def plant(action: str, rules: str, rng: random.Random) -> Iterator[Change]:
        return ((*match.span(), new(match, rules, rng)) for match in in_code(pattern, action))
    return plant


def another(pattern: str) -> Planter:
    """Puts another match from the actions in the place of one."""
    def pick(_: re.Match[str], rules: str, rng: random.Random) -> str:
        return rng.choice(sorted({match[0] for match in in_code(pattern, rules)}))
    return rewrite(pattern, pick)


def other_operator(match: re.Match[str], _: str, rng: random.Random) -> str:
    return rng.choice(next(family for family in OPERATORS if match[0] in family))


def other_string(match: re.Match[str], _: str, rng: random.Random) -> str:
    if "%" in match[0] and rng.random() < 0.5:
        return re.sub(r"%(l?)d", r"%\1x", re.sub(r"%\.\df", "%.1f", match[0], count=1), count=1)
    return re.sub(r"(?<![%\\\w.])[a-z]+", rng.choice(["nop", "value", "x"]), match[0], count=1)


def swap_arguments(action: str, _: str, __: random.Random) -> Iterator[Change]:
    for match in re.finditer(rf"(?<=[(,])(?=( ?)({ARGUMENT}), ({ARGUMENT})[,)])", action):
        if "$" in match[2] + match[3] and '"' not in match[2]:
            yield match.start(2), match.end(3), f"{match[3]}, {match[2]}"


def drop_action(action: str, _: str, __: random.Random) -> Iterator[Change]:
    yield 0, len(action), ""


def drop_wrapper(action: str, _: str, __: random.Random) -> Iterator[Change]:
    for match in re.finditer(rf"(?<=[=(,*-] )(\w+)\(({ARGUMENT})\)|(?<=\()(\w+)\(({ARGUMENT})\)",
                             action):
        if (match[1] or match[3]) not in KEYWORDS:
            yield *match.span(), match[2] or match[4]


KINDS: dict[str, Planter] = {
    "reference": rewrite(VALUE, lambda m, _, rng: re.sub(
        r"-?\d+$", lambda n: str(int(n[0]) + rng.choice([-2, -1, 1, 2])), m[0])),
    "literal": rewrite(VALUE + r"(?![.\d]|->)", lambda _, __, rng: rng.choice("0123")),
    "name": another(r"\b(?!YY)[A-Z][A-Z0-9_]+\b|'.'"),
    "number": rewrite(r"(?<![\w$.>])(?<!>-)\d+(?:\.\d+)?\b",
                      lambda _, __, rng: str(rng.randrange(2, 100))),
    "off by one": rewrite(r"(?<![\w$.>])(?<!>-)\d+\b(?!\.)| [-+] 1\b", lambda m, _, rng:
                          str(int(m[0]) + rng.choice([1, -1])) if m[0].isdigit() else ""),
    "string": rewrite(r'"(?:\\.|[^"\\])*"', other_string),
    "sign": rewrite(r"(?:(?<=[(])|(?<=[=,(] ))[-~!](?=[\w$(])", lambda *_: ""),
    "operator": rewrite(r"(?<= )(?:&&|\|\||[-+]=|[-+*/%&|^=])(?= )", other_operator),
    "comparison": rewrite(r"(?<= )(?:[<>]=?|[=!]=)(?= )",
                          lambda _, __, rng: rng.choice(["<", "<=", ">", ">=", "==", "!="])),
    "swap": swap_arguments,
    "function": another(r"\b(?!if\b)[a-z_]\w*(?=\()"),
    "wrapper": drop_wrapper,
    "action": drop_action,
    "result": rewrite(rf"\$\$ = {VALUE}; (?!}})", lambda *_: ""),
    "guard": rewrite(r"if \([^()]*\) (?:\{[^{}]*YY\w+; \}|fatal\([^()]*\);)\s*", lambda *_: ""),
}


def changes(grammar: str, kind: str, rng: random.Random) -> list[Change]:
    """Each place where the grammar can take a slip of that kind, in a random order."""
    spans = list(actions(grammar))
    rules = "\n".join(grammar[start:end] for start, end in spans)
    found = [(start + begin, start + stop, text) for start, end in spans
             for begin, stop, text in KINDS[kind](grammar[start:end], rules, rng)
             if text != grammar[start + begin:start + stop]]
    rng.shuffle(found)
    return found


def apply(grammar: str, chosen: list[Change]) -> str:
    for start, end, text in sorted(chosen, reverse=True):
        grammar = grammar[:start] + text + grammar[end:]
    return grammar
