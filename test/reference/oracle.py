"""usage: python3 -S oracle.py NAME [FILE]

Prints what the example NAME (b01 to b12, or legacy) should print for the file or standard input.
It is started once for each question, so it imports little.
"""

import os
import sys

from languages.reading import Rejected, Undefined

# What a shell reports after abort(): no answer, as opposed to the answer "this is an error".
ABORTED = 134


def main(name, path=0):
    language = __import__("languages." + name, fromlist=["evaluate"])
    with open(path, encoding="latin-1") as source:
        try:
            print(language.evaluate(source.read(), os.environ))
        except (Rejected, Undefined) as error:
            print(error, file=sys.stderr)
            return 1 if isinstance(error, Rejected) else ABORTED
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
