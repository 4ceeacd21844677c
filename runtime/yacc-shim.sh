#!/bin/sh
# Stands in for yacc, as SHIMS/bin/yacc, in a project's own build: the system's may not be Bison.
# As SHIMS/bin/byacc it only records the call, since that build wants Berkeley Yacc's own code.

shims=${0%/*/*}
if [ "${0##*/}" = byacc ]; then
  : >"$shims/seen/byacc"
  exec "$shims/real-byacc" "$@"
fi
exec "$shims/real-bison" -y "$@"
