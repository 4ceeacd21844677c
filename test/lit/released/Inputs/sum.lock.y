%{
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *);
/*PROLOGUE*/
%}
%token NUM
%%
top: sum { printf("%d\n", $1); } ;
sum: NUM | sum '+' NUM { $$ = $3 + $1; } ;
%%
int yylex(void) {
  int c;
  while ((c = getchar()) == ' ') continue;
  if (c < '0' || c > '9') return c == EOF || c == '\n' ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval) == 1 ? NUM : 0;
}
void yyerror(const char *text) { fprintf(stderr, "%s\n", text); }
int main(void) { /*BEFORE*/ int status = yyparse(); /*AFTER*/ return status; }
