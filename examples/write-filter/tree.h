/* The tree of a filter. */
#pragma once

typedef enum { N_OR, N_AND, N_NOT, N_EQUAL, N_GREATER, N_IN, N_STRING, N_NUMBER } Kind;
typedef struct Node Node;

Node *binary(Kind kind, Node *left, Node *right);
Node *negation(Node *operand);
Node *test(Kind kind, char *field, Node *values);
Node *string(char *text);
Node *number(int value);
/* Puts the item at the end of the list, and returns the list. */
Node *append(Node *list, Node *item);

void print_tree(const Node *tree);
