/* Filters for a mailbox, such as: size > 2k and not from in ("ann", "bob").
   Only the first rule has an action yet. The program prints one tree, so it frees no node. */

%code requires {
#include "tree.h"
}
%code {
int yylex(void);
void yyerror(const char *message);
}

%union { int number; char *text; Node *node; }
%token <number> NUMBER
%token <text> NAME STRING
%token IN
%left OR
%left AND
%precedence NOT
%type <node> filter values value

%%

input: filter                  { print_tree($1); }
     ;
filter: filter OR filter
      | filter AND filter
      | NOT filter
      | '(' filter ')'
      | NAME '=' value
      | NAME '>' value
      | NAME IN '(' values ')'
      ;
values: value
      | values ',' value
      ;
value: STRING
     | NUMBER
     | NUMBER 'k'
     ;
