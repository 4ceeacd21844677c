#!/bin/sh
# Stands for a program that hangs, ignores polite signals and has a child. Records both processes.
trap '' INT TERM HUP
sleep 120 &
record() { printf '%s\n%s\n' $$ $! >>"$1"; }
# A confined run can write only in the tool's scratch directory.
(record "$STALLED") 2>/dev/null || record "$TMPDIR/stalled"
wait
