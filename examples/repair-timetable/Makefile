timetable: timetable.y
	bison -o timetable.c timetable.y
	$(CC) -Wall -o $@ timetable.c

check: timetable
	for day in tests/*.day; do sh tests/run.sh $$day || exit; done
