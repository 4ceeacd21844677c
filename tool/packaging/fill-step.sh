#!/bin/sh
# usage: fill-step.sh RESULT OUTPUT COMMAND...
# Has the yacc-fill COMMAND write RESULT afresh. If it fails, OUTPUT, the copy of the last result
# that the build uses, is stale and goes too.
result=$1
output=$2
shift 2
rm -f -- "$result"
"$@" -o "$result" && exit
status=$?
rm -f -- "$output"
exit "$status"
