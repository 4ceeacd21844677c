/* Syntax trees. They live as long as the program does. */
#include <stdlib.h>
#include "pml.h"
#include "y.tab.h"

Node *
node(int kind, Node *left, Node *right)
{
	Node *n = calloc(1, sizeof *n);

	if (!n)
		fatal("out of memory");
	n->kind = kind;
	n->left = left;
	n->right = right;
	return n;
}

static const char *
label(int kind)
{
	switch (kind) {
	case AND:	return "&&";
	case ASSERT:	return "assert";
	case DO:	return "do";
	case EQ:	return "==";
	case IF:	return "if";
	case INDEX:	return "index";
	case INIT:	return "init";
	case LE:	return "<=";
	case LEN:	return "len";
	case LSHIFT:	return "<<";
	case NE:	return "!=";
	case OPTION:	return "::";
	case OR:	return "||";
	case PROCTYPE:	return "proctype";
	case RSHIFT:	return ">>";
	case RUN:	return "run";
	case TYPE:	return "var";
	case UMIN:	return "neg";
	default:	return NULL;
	}
}

static void
show_child(const Node *child)
{
	if (child) {
		putchar(' ');
		show(child);
	}
}

void
show(const Node *tree)
{
	if (tree->name) {
		fputs(tree->name, stdout);
	} else if (tree->kind == CONST) {
		printf("%d", tree->val);
	} else {
		if (label(tree->kind))
			printf("(%s", label(tree->kind));
		else
			printf("(%c", tree->kind);
		show_child(tree->left);
		show_child(tree->right);
		putchar(')');
	}
}
