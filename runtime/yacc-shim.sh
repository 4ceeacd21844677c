#!/bin/sh
# Stands in for bison and yacc, in SHIMS/bin, in a project's own build: the system's yacc may not be
# Bison. As byacc it only records the call, since that build wants Berkeley Yacc's own code.

shims=${0%/*/*}
program=${YACC_FILL_PROGRAM:-$shims/real/${0##*/}}
unset YACC_FILL_PROGRAM
LD_PRELOAD=${LD_PRELOAD#"$shims/divert.so"}
case ${0##*/} in
byacc)
  : >"$shims/seen/byacc"
  exec "$program" "$@"
  ;;
yacc) set -- -y "$@" ;;
esac

# Warnings about text of ours must not fail the build.
case $YACC_FILL_MODE:${POSIXLY_CORRECT+posix}:" $* " in
stock:* | *:posix:* | *" -- "*) ;;
*) set -- "$@" -Wnone ;;
esac
# A makefile that has a variable M4 passes that on in place of ours.
M4=$shims/m4 exec "$program" "$@"
