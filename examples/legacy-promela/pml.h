/* What the parts of pml share. */
#ifndef PML_H
#define PML_H

#include <stdio.h>

typedef struct Node {
	int kind;		/* a token, or an operator's character */
	int val;		/* of a CONST */
	char *name;		/* of a NAME or a TYPE */
	struct Node *left, *right;
} Node;

#define YYSTYPE Node *
#define NIL ((Node *)0)

extern FILE *source;
extern int lineno;

Node *node(int kind, Node *left, Node *right);
void show(const Node *tree);
void fatal(const char *message);
int yylex(void);
int yyparse(void);
void yyerror(const char *message);

#endif
