%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%token NUM
%left '+' '-'
%left '*' '/'
%%
line: e '\n'    { printf("%d\n", $1); } ;
e: NUM
 | '(' e ')'    { $$ = $2; }
 | e '+' e      { $$ = ??add($1, $3); }
 | e '-' e      { $$ = ??sub($1, $3); }
 | e '*' e      { $$ = ??mul($1, $3); }
 | e '/' e      { if ($3 == 0) YYABORT; $$ = ??div($1, $3); }
 ;
%%
int yylex(void) {
  int c;
  while ((c = getchar()) == ' ')
    continue;
  if (!isdigit(c))
    return c == EOF ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval) == 1 ? NUM : 0;
}
