#!/bin/sh
# Passes if the timetable of NAME.day is NAME.expected.
./timetable <"$1" | diff "${1%.day}.expected" -
