/* Works out a formula. This is old.y tidied with precedences. It still passes its tests. */

%{
#include <math.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%define api.value.type {double}
%token NUM
%left '+' '-'
%left '*' '/'
%right '^'
%precedence NEG

%%

input: expr               { printf("%g\n", $1); }
     ;
expr: NUM
    | expr '+' expr       { $$ = $1 + $3; }
    | expr '-' expr       { $$ = $1 - $3; }
    | expr '*' expr       { $$ = $1 * $3; }
    | expr '/' expr       { $$ = $1 / $3; }
    | expr '^' expr       { $$ = pow($1, $3); }
    | '-' expr %prec NEG  { $$ = -$2; }
    | '(' expr ')'        { $$ = $2; }
    ;

%%

int main(void) { return yyparse(); }
