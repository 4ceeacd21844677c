CC = cc
CFLAGS = -std=c99 -pedantic -Wall -Werror
OBJECTS = gram.o lex.o node.o main.o

pml: $(OBJECTS)
	$(CC) -o pml $(OBJECTS)

gram.o: gram.y
	yacc -d gram.y
	$(CC) $(CFLAGS) -c y.tab.c -o gram.o
	rm -f y.tab.c

# These need y.tab.h, which is made along with gram.o.
lex.o node.o: gram.o
$(OBJECTS): pml.h

clean:
	rm -f pml $(OBJECTS) y.tab.h
