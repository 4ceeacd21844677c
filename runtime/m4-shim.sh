#!/bin/sh
# Stands in for m4, as SHIMS/m4, in a project's own build. Bison runs the program that M4 names,
# so this sees every run of Bison, by whatever name or path, and records it in SHIMS/seen.

shims=${0%/*}
for word; do
  case $word in
  */bison.m4)
    record=$shims/seen/bison.$$
    mkdir "$record" || break
    printf '%s\0' "$(pwd -P)" "$(readlink "/proc/$PPID/exe")" >"$record/command"
    cat "/proc/$PPID/cmdline" >>"$record/command"
    tee "$record/input" | "$shims/real/m4" "$@"
    exit
    ;;
  esac
done
exec "$shims/real/m4" "$@"
