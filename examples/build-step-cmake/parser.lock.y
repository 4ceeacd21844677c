/* Adds up times given as minutes:seconds, and prints seconds. */

%code {
#include <stdio.h>
int yylex(void);
void yyerror(const char *message);
}

%define api.value.type {int}
%token NUM

%%

input: total           { printf("%d\n", $1); }
     ;
total: time
     | total '+' time  { $$ = $1 + $3; }
     ;
time: NUM ':' NUM      { $$ = $1 * 60 + $3; }
    ;

%%

void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
int main(void) { return yyparse(); }
