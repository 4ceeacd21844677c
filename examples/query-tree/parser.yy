/* Builds the tree of a query. The program prints one tree and ends, so it frees no node. */
%code requires {
#include "tree.h"
}
%code {
int yylex();
void yyerror(const char *message) { std::cerr << message << '\n'; }
}
%union { int number; std::string *name; Node *node; Nodes *nodes; Query *query; }
%token SELECT WHERE
%token <number> NUMBER
%token <name> NAME
%type <node> value condition
%type <nodes> values
%type <query> query
%left OR
%left AND
%precedence NOT
%%
input: query                          { $1->print(); }
     ;
query: SELECT values                  { $$ = new Query(*$2); }
     | SELECT values WHERE condition  { $$ = new Query(*$2); ??filter($4); }
     ;
values: value                         { $$ = new Nodes(); $$->push_back($1); }
      | values ',' value              { ??append; }
      ;
condition: value '=' value            { $$ = new Binary(kEqual, $1, $3); }
         | value '<' value            { $$ = ??less($1, $3); }
         | condition AND condition    { $$ = ??both($1, $3); }
         | condition OR condition     { $$ = ??either($1, $3); }
         | NOT condition              { $$ = ??negate($2); }
         ;
value: NAME                           { $$ = new Column(*$1); delete $1; }
     | NUMBER                         { $$ = new Number($1); }
     ;
%%
int main() { return yyparse(); }
