#!/bin/sh
# usage: fill-step.sh [-f FLAGS] [-r TARGET] RESULT OUTPUT TOOL ARGUMENT...
# Has yacc-fill write RESULT afresh. If it fails, OUTPUT, the copy of the last result that the build
# uses, is stale and goes too. The file FLAGS has one flag for the compiler on each line, or several
# after "SHELL:". TARGET is the one that brings a lock up to date.
flags='' refill=''
while getopts f:r: option; do
  case $option in
  f) flags=$(sed -e '/^\(-[ID]\)\{0,1\}$/d' -e 's/^SHELL://;t' -e "s/'/'\\\\''/g" -e "s/.*/'&'/" "$OPTARG") || exit ;;
  r) refill=$OPTARG ;;
  *) exit 2 ;;
  esac
done
shift $((OPTIND - 1))
result=$1 output=$2 tool=$3
shift 3
rm -f -- "$result"
"$tool" --cflags "$flags" "$@" -o "$result" && exit
status=$?
rm -f -- "$output"
[ -z "$refill" ] || [ "$status" != 1 ] || echo "yacc-fill: note: the target $refill runs without --locked" >&2
exit "$status"
