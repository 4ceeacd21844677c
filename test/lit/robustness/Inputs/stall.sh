#!/bin/sh
# Stands for a program that hangs, ignores polite signals and has a child. Records both processes.
trap '' INT TERM HUP
sleep 120 &
printf '%s\n%s\n' $$ $! >>"$STALLED"
wait
