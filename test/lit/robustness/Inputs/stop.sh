#!/bin/bash
# usage: stop.sh SIGNAL|none COMMAND...
# Sends the signal once the command has started stall.sh. Prints the status, and what is left.
signal=$1
shift
TMPDIR=$(mktemp -d "$PWD.scratch.XXXXXX")
STALLED=$TMPDIR.pids
export TMPDIR STALLED
: >"$STALLED"

is_alive() { grep -qs '^State:\s*[^ZX[:space:]]' "/proc/$1/status"; }

env --default-signal "$@" &
tool=$!
if [ "$signal" != none ]; then
    while [ ! -s "$STALLED" ] && is_alive $tool; do
        sleep 0.05
        find "$TMPDIR" -name stalled -exec cat {} + >>"$STALLED" 2>/dev/null
    done
    kill -s "$signal" $tool
fi
wait $tool
echo "status $?"
[ "$signal" = none ] || [ -s "$STALLED" ] || echo "never stalled"

# A killed process may take a moment to go.
while read -r pid; do
    for _ in {1..100}; do is_alive "$pid" && sleep 0.05; done
    if is_alive "$pid"; then
        echo "left process $pid"
        kill -s KILL "$pid"
    fi
done <"$STALLED"
# After SIGKILL it is the tool's watchdog that clears up.
for _ in {1..600}; do [ "$signal" = KILL ] && [ -n "$(ls -A "$TMPDIR")" ] && sleep 0.05; done
find "$TMPDIR" -mindepth 1 -printf 'left file %P\n'
rm -rf "$TMPDIR" "$STALLED"
