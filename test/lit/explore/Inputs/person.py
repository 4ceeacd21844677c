"""usage: person.py PLAN COMMAND...

Runs the command at a terminal and answers its arithmetic questions, each as the next letter of
PLAN says: r(ight), w(rong), s(kip), i(nterrupt) or e(nd of input); after the last, rightly.
Prints the dialogue, the number of questions and the exit status.
"""

import os
import pty
import re
import signal
import subprocess
import sys

QUESTION = re.compile(r"(?:^|[\n\r]|\x1b\[\d*K)([-+*/() \d]+) => $")
KEYS = {"s": "\n", "i": "\x03", "e": "\x04"}


def reply(step, question):
    if step in KEYS:
        return KEYS[step]
    result = subprocess.run(["sh", "-c", f"echo $(({question}))"], capture_output=True, check=False)
    return f"{int(result.stdout) + (1000 if step == 'w' else 0)}\n" if result.stdout else "%error\n"


def main(plan, *command):
    child, terminal = pty.fork()
    if child == 0:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A background job inherits it ignored.
        os.execv(command[0], command)
    screen, count = "", 0
    try:
        while text := os.read(terminal, 4096).decode():
            screen += text
            if question := QUESTION.search(screen):
                os.write(terminal, reply(plan[count:count + 1], question[1]).encode())
                count += 1
    except OSError:  # Linux reports the end of a terminal as an error.
        pass
    print(screen.replace("\r", ""))
    print(f"{count} questions, status {os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])}")


main(*sys.argv[1:])
