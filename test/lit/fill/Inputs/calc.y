%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *);
%}
%token NUM
%left '+' '-'
%left '*' '/'
%%
line: e         { printf("%d\n", $1); } ;
e: NUM
 | '(' e ')'    { $$ = $2; }
 | '~' NUM      { $$ = -$2; }
 | e '+' e      { $$ = ??add($1, $3); }
 | e '-' e      { $$ = ??sub($1, $3); }
 | e '*' e      { $$ = ??mul($1, $3); }
 | e '/' e      { if ($3 == 0) YYABORT; $$ = ??div($1, $3); }
 ;
