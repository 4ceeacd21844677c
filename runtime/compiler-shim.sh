#!/bin/sh
# Stands in for the compilers in a project's own build: as SHIMS/bin/cc and its like on PATH, and
# as SHIMS/gcc/cc1 on COMPILER_PATH for a GCC that is called by its full path. Others come
# here through divert.c, which gives their path in YACC_FILL_PROGRAM.
#
# It knows the parser by a marker in the preprocessed source. YACC_FILL_MODE says what to do then:
#   probe  record the compile in SHIMS/seen/compile, and stop the build;
#   trace  add YACC_FILL_FLAGS;
#   hook   add them, and have the tool carry the compile out;
#   stock  only note the compile, if the marker is in the source itself.
# Other objects are kept in SHIMS/objects. One is reused when its command comes again with the same
# files, or else with the same preprocessed source.

shims=${0%/*/*}
compiler=${YACC_FILL_PROGRAM:-${0##*/}}
unset YACC_FILL_PROGRAM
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
  LD_PRELOAD=${LD_PRELOAD#"$shims/divert.so"}
}

# Sets sources (a count), source, object, list (the file for its headers' names), and a flag for
# each option that matters.
read_arguments() {
  sources=0 source='' object='' stops_early='' makes_object=''
  lists_headers='' names_list='' names_target='' previous='' list='' is_parser='' hides_list=''
  for word; do
    case $previous in
    -o) object=$word ;;
    -MF) list=$word ;;
    -dumpbase | -dumpbase-ext | -include | -MT | -MQ) ;;
    *)
      case $word in
      -E | -M | -MM | -fsyntax-only | conftest.*) stops_early=yes ;;
      -c) makes_object=yes ;;
      -MD | -MMD) lists_headers=yes ;;
      -MF*) names_list=yes list=${word#-MF} ;;
      -Wp,-M*) hides_list=yes ;;
      -MT* | -MQ*) names_target=yes ;;
      -o?*) object=${word#-o} ;;
      -*) ;;
      *.c | *.cc | *.cpp | *.cxx | *.c++ | *.C)
        sources=$((sources + 1)) source=$word
        ! grep -qs "$marker" "$word" || is_parser=yes
        ;;
      esac
      ;;
    esac
    previous=$word
  done
  if [ -z "$object" ]; then
    object=${source##*/}
    object=${object%.*}.o
  fi
  [ -z "$lists_headers" ] || [ -n "$names_list" ] || list=${object%.*}.d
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
    [ -n "$names_list" ] || set -- "$@" -MF "$list"
    [ -n "$names_target" ] || set -- "$@" -MQ "$object"
  fi
  "$compiler" -E -w "$@"
}

record_command() {
  env -0 >"$record/environment"
  printf '%s\0' "$(pwd -P)" "$(command -v "$compiler")" "$@" >"$record/command"
}

# The tool answers on a FIFO, which is held open so that neither side waits to open it.
hand_over() {
  record=$shims/seen/hook.$$
  mkdir "$record" && mkfifo "$record/status" || exit 1
  exec 9<>"$record/status"
  record_command "$@"
  echo "hook.$$" >"$shims/requests"
  read -r status <&9
  cat "$record/output"
  cat "$record/errors" >&2
  exit "$status"
}

compile_traced() {
  : >"$shims/seen/parser"
  # GCC takes these, for CMake's scan of C++ modules, only in the step that lists the headers.
  for word; do
    shift
    [ "${word#-fdeps-}" != "$word" ] || set -- "$@" "$word"
  done
  # shellcheck disable=SC2086 # The flags are separate words.
  set -- "$@" $YACC_FILL_FLAGS
  [ "$YACC_FILL_MODE" = trace ] || hand_over "$@"
  "$compiler" "$@"
  exit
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
  record_command "$@"
  exit 1
}

# Sets entry, the stem of the files about the last compile by this command.
reuse_unchanged() {
  entry=$(printf '%s\0' "$PWD" "$compiler" "$@" | sha256sum) || return
  entry=$shims/objects/command-${entry%% *}
  [ -f "$entry.sums" ] && sha256sum --status --check "$entry.sums" 2>/dev/null &&
    cp "$entry.o" "$object" && { [ -z "$list" ] || cp "$entry.d" "$list"; }
}

# Of the source and the headers that a build might change.
read_files() {
  printf '%s\n' "$source"
  LC_ALL=C sed -n -e '\,^# [0-9]* "\(/usr/include/\|/usr/lib/\|<\),d' \
    -e 's/^# [0-9]* "\(.*\)" 1[ 34]*$/\1/p' "$text" | sort -u
}

remember_files() {
  rm -f "$entry.sums"
  [ -z "$hides_list" ] && ln -f "$kept" "$entry.o" && { [ -z "$list" ] || cp "$list" "$entry.d"; } &&
    xargs --delimiter '\n' sha256sum <"$text.files" >"$entry.$$" && mv "$entry.$$" "$entry.sums"
}

compile_or_reuse() {
  key=$({
    printf '%s\0' "$PWD" "$compiler" "$@"
    LC_ALL=C grep -av '^# [0-9]' "$text"
  } | sha256sum) || exec "$compiler" "$@"
  kept=$shims/objects/${key%% *}
  { [ -f "$kept" ] && cp "$kept" "$object"; } || "$compiler" "$@" || return
  # A parallel build with missing dependencies may have rewritten a file meanwhile.
  read_files >"$text.files"
  while IFS= read -r file; do
    # shellcheck disable=SC3013 # Every sh has -nt.
    [ ! "$file" -nt "$text.start" ] || return 0
  done <"$text.files"
  { [ -f "$kept" ] || { cp "$object" "$kept.$$" && mv "$kept.$$" "$kept"; }; } 2>/dev/null &&
    remember_files 2>/dev/null
  return 0
}

leave_shims
case $compiler in
cc1*) compiler=$("$COLLECT_GCC" -print-prog-name="$compiler") ;;
esac
read_arguments "$@"
case $PWD in
*/CMakeFiles/*) stops_early=yes ;; # CMake is only trying the compiler out.
esac
[ "$is_parser:$stops_early" != yes: ] || : >"$shims/seen/parser"
[ "$sources" = 1 ] || makes_object=''
if [ "$sources" = 0 ] || [ -n "$stops_early" ] || [ -z "$YACC_FILL_MODE" ] ||
  [ "$YACC_FILL_MODE:$makes_object" = stock: ]; then
  exec "$compiler" "$@"
fi

case $YACC_FILL_MODE:$is_parser in
trace:yes | hook:yes) compile_traced "$@" ;;
esac
[ -n "$makes_object" ] && reuse_unchanged "$@" && exit

text=$shims/seen/text.$$
trap 'rm -f "$text" "$text".*' EXIT
: >"$text.start"
preprocess "$@" >"$text" 2>/dev/null
preprocessed=$?
if [ "$YACC_FILL_MODE" != stock ] && grep -q "$marker" "$text"; then
  if [ "$YACC_FILL_MODE" != probe ]; then
    compile_traced "$@"
  elif [ "$preprocessed" = 0 ]; then
    record_and_stop "$@"
  else
    : >"$shims/seen/parser"
    preprocess "$@" >/dev/null # Shows why, with no word of the marker.
  fi
elif [ "$preprocessed" = 0 ] && [ -n "$makes_object" ]; then
  compile_or_reuse "$@"
else
  "$compiler" "$@"
fi
