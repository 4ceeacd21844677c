#!/bin/sh
# Stands in for the compilers in a project's own build: as SHIMS/bin/cc and its like on PATH, and
# as SHIMS/gcc/cc1 on COMPILER_PATH for a GCC that is called by its full path.
#
# It knows the parser by a marker in the preprocessed source. YACC_FILL_MODE says what to do then:
#   probe  record the compile in SHIMS/seen/compile, and stop the build;
#   trace  add YACC_FILL_FLAGS;
#   stock  nothing.
# Other objects are kept in SHIMS/objects, and reused when their command and preprocessed source
# come again.

shims=${0%/*/*}
compiler=${0##*/}
marker=yacc_fill_marker

leave_shims() {
  search=:$PATH:
  while :; do
    case $search in
    *":$shims/bin:"*) search=${search%%":$shims/bin:"*}:${search#*":$shims/bin:"} ;;
    *) break ;;
    esac
  done
  search=${search#:}
  PATH=${search%:}
  COMPILER_PATH=${COMPILER_PATH#"$shims/gcc"}
  COMPILER_PATH=${COMPILER_PATH#:}
  [ -n "$COMPILER_PATH" ] || unset COMPILER_PATH
}

# Sets sources (a count), source, object, and a flag for each option that matters.
read_arguments() {
  sources=0 source='' object='' stops_early='' makes_object=''
  lists_headers='' names_list='' names_target='' previous=''
  for word; do
    case $previous in
    -o) object=$word ;;
    -dumpbase | -dumpbase-ext | -include | -MT | -MQ) ;;
    *)
      case $word in
      -E | -M | -MM | -fsyntax-only | conftest.*) stops_early=yes ;;
      -c) makes_object=yes ;;
      -MD | -MMD) lists_headers=yes ;;
      -MF*) names_list=yes ;;
      -MT* | -MQ*) names_target=yes ;;
      -o?*) object=${word#-o} ;;
      -*) ;;
      *.c | *.cc | *.cpp | *.cxx | *.c++ | *.C) sources=$((sources + 1)) source=$word ;;
      esac
      ;;
    esac
    previous=$word
  done
  if [ -z "$object" ]; then
    object=${source##*/}
    object=${object%.*}.o
  fi
}

# Also writes the list of headers that the compile would have written.
preprocess() {
  previous=''
  for word; do
    shift
    case $previous:$word in
    -o:* | *:-o* | *:-c | *:-P) ;;
    *) set -- "$@" "$word" ;;
    esac
    previous=$word
  done
  if [ -n "$lists_headers" ] && [ -n "$makes_object" ]; then
    [ -n "$names_list" ] || set -- "$@" -MF "${object%.*}.d"
    [ -n "$names_target" ] || set -- "$@" -MQ "$object"
  fi
  "$compiler" -E -w "$@"
}

record_and_stop() {
  record=$shims/seen/compile
  mkdir "$record" 2>/dev/null || exit 1
  mv "$text" "$record/preprocessed"
  # The build may delete the parser at once.
  for word; do
    if [ -f "./$word" ] || [ "${word#/}" != "$word" ]; then
      grep -qs "$marker" "$word" && cp "$word" "$record/parser"
    fi
  done
  printf '%s\0' "$(pwd -P)" "$compiler" "$@" >"$record/command"
  exit 1
}

compile_or_reuse() {
  key=$({
    printf '%s\0' "$PWD" "$compiler" "$@"
    LC_ALL=C grep -av '^# [0-9]' "$text"
  } | sha256sum) || exec "$compiler" "$@"
  kept=$shims/objects/${key%% *}
  [ -f "$kept" ] && cp "$kept" "$object" && return
  "$compiler" "$@" || return
  # A parallel build with missing dependencies may have rewritten the source meanwhile.
  if [ -z "$(find "$source" -newer "$text")" ] && cp "$object" "$kept.$$"; then
    mv "$kept.$$" "$kept"
  fi
}

leave_shims
case $compiler in
cc1*) compiler=$("$COLLECT_GCC" -print-prog-name="$compiler") ;;
esac
read_arguments "$@"
case $PWD in
*/CMakeFiles/*) stops_early=yes ;; # CMake is only trying the compiler out.
esac
[ "$sources" = 1 ] || makes_object=''
if [ "$sources" = 0 ] || [ -n "$stops_early" ] || [ -z "$YACC_FILL_MODE" ] ||
  [ "$YACC_FILL_MODE:$makes_object" = stock: ]; then
  exec "$compiler" "$@"
fi

text=$shims/seen/text.$$
trap 'rm -f "$text"' EXIT
preprocess "$@" >"$text" 2>/dev/null
preprocessed=$?
if [ "$YACC_FILL_MODE" != stock ] && grep -q "$marker" "$text"; then
  if [ "$YACC_FILL_MODE" = trace ]; then
    : >"$shims/seen/traced"
    # shellcheck disable=SC2086 # The flags are separate words.
    "$compiler" "$@" $YACC_FILL_FLAGS
  elif [ "$preprocessed" = 0 ]; then
    record_and_stop "$@"
  else
    preprocess "$@" >/dev/null # Shows why, with no word of the marker.
  fi
elif [ "$preprocessed" = 0 ] && [ -n "$makes_object" ]; then
  compile_or_reuse "$@"
else
  "$compiler" "$@"
fi
