#!/bin/bash
# usage: rebuilds.sh EXAMPLES FILLED PROGRAM BUILD_COMMAND...
# Edits a project's examples between builds, and prints what each build did.
set -eu
examples=$1 filled=$2 program=$3
shift 3
command=("$@")

modified() { stat -c %y "$1" 2>/dev/null || true; }

build() {
    local old_grammar old_program report=ok
    old_grammar=$(modified "$filled") old_program=$(modified "$program")
    "${command[@]}" >build.log 2>&1 || report=failed
    cat build.log >&2
    report+=", fills $(grep -cE 'YACC-FILL|^yacc-fill .*--locked' build.log || true)"
    [ -e "$filled" ] || report+=", no grammar"
    [ ! -e "$filled" ] || [ "$(modified "$filled")" = "$old_grammar" ] || report+=", new grammar"
    [ "$(modified "$program")" = "$old_program" ] || report+=", new program"
    echo "$1: $report"
}

build first
build idle
echo '# A comment.' >>"$examples"
build comment
build idle
cp "$examples" good.txt
sed -n '1s/=> .*/=> 987654/p' good.txt >>"$examples"
build conflict
build conflict
cp good.txt "$examples"
build mended
rm "$filled"
build deleted
