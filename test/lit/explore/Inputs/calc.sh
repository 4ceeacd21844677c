#!/bin/sh
# The shell's arithmetic is C's.
read -r line
# shellcheck disable=SC2004 # Without the "$", dash takes the line for one number.
echo $(($line))
