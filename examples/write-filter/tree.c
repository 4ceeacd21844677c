#include "tree.h"

#include <stdio.h>
#include <stdlib.h>

struct Node {
  Kind kind;
  char *text;
  int value;
  Node *left, *right, *next;
};

static Node *allocate(Node fields) {
  Node *node = malloc(sizeof *node);
  if (!node)
    abort();
  *node = fields;
  return node;
}

Node *binary(Kind kind, Node *left, Node *right) {
  return allocate((Node){.kind = kind, .left = left, .right = right});
}
Node *negation(Node *operand) { return allocate((Node){.kind = N_NOT, .left = operand}); }
Node *test(Kind kind, char *field, Node *values) {
  return allocate((Node){.kind = kind, .text = field, .left = values});
}
Node *string(char *text) { return allocate((Node){.kind = N_STRING, .text = text}); }
Node *number(int value) { return allocate((Node){.kind = N_NUMBER, .value = value}); }

Node *append(Node *list, Node *item) {
  Node **end = &list;
  while (*end)
    end = &(*end)->next;
  *end = item;
  return list;
}

static void print_node(const Node *node) {
  static const char *const names[] = {"or", "and", "not", "=", ">", "in"};
  if (node->kind == N_STRING) {
    printf("'%s'", node->text);
  } else if (node->kind == N_NUMBER) {
    printf("%d", node->value);
  } else {
    printf("(%s", names[node->kind]);
    if (node->text)
      printf(" %s", node->text);
    for (const Node *item = node->left; item; item = item->next) {
      putchar(' ');
      print_node(item);
    }
    if (node->right) {
      putchar(' ');
      print_node(node->right);
    }
    putchar(')');
  }
}

void print_tree(const Node *tree) {
  print_node(tree);
  putchar('\n');
}
