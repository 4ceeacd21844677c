/* Works out a formula. This is parser.y before it was tidied: each level has a nonterminal. */

%{
#include <math.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%define api.value.type {double}
%token NUM

%%

input: sum              { printf("%g\n", $1); }
     ;
sum: term
   | sum '+' term       { $$ = $1 + $3; }
   | sum '-' term       { $$ = $1 - $3; }
   ;
term: factor
    | term '*' factor   { $$ = $1 * $3; }
    | term '/' factor   { $$ = $1 / $3; }
    ;
factor: atom
      | atom '^' factor { $$ = pow($1, $3); }
      | '-' factor      { $$ = -$2; }
      ;
atom: NUM
    | '(' sum ')'       { $$ = $2; }
    ;

%%

int main(void) { return yyparse(); }
