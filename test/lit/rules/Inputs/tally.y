%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%union { int number; char *text; }
%token <number> NUM
%token <text> NAME
%token MAX
%type <number> sum list
%nonassoc '<'
%left '+' '-'
%left '*'
%%
line: NAME '=' sum       { printf("%s is %d\n", $1, $3); free($1); }
    ;
sum: NUM
    | MAX '[' list ']'   { $$ = $3; }
    | sum '<' sum        { $$ = $1 < $3; }
    | sum '+' sum        { $$ = $1 + $3; }
    | sum '-' sum        { $$ = $1 - $3; }
    | sum '*' sum        { $$ = $1 * $3; }
    ;
list: sum
    | list ',' sum       { $$ = $1 > $3 ? $1 : $3; }
    ;
