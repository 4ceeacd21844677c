/* pml [FILE]: prints the syntax tree of a model, with array sizes folded. */
#include <stdlib.h>
#include "pml.h"

FILE *source;
int lineno = 1;

void
yyerror(const char *message)
{
	fprintf(stderr, "pml: line %d: %s\n", lineno, message);
}

void
fatal(const char *message)
{
	yyerror(message);
	exit(1);
}

int
main(int argc, char *argv[])
{
	source = argc > 1 ? fopen(argv[1], "r") : stdin;
	if (!source) {
		perror(argv[1]);
		return 2;
	}
	return yyparse();
}
