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
    [ "$YACC_FILL_MODE" = hook ] || {
      tee "$record/input" | "$shims/real/m4" "$@"
      exit
    }
    # The builds of a search give Bison the same text, and m4 takes most of its time.
    key=$({
      printf '%s\0' "$@"
      tee "$record/input"
    } | sha256sum)
    kept=$shims/objects/m4-${key%% *}
    if [ ! -f "$kept" ]; then
      "$shims/real/m4" "$@" <"$record/input" >"$record/output" || exit
      mv "$record/output" "$kept"
    fi
    exec cat "$kept"
    ;;
  esac
done
exec "$shims/real/m4" "$@"
