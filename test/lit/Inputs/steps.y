%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
typedef struct Step { char verb; int count; struct Step *next; } Step;
Step *step(char verb, int count) {
  Step *made = calloc(1, sizeof *made);
  made->verb = verb;
  made->count = count;
  return made;
}
int doubled(int count) { return count + count; }
static void show(const Step *each) { printf("%c %d\n", each->verb, each->count); }
%}
%union { int number; struct Step *step; }
%token <number> NUM
%type <step> step
%type <number> count
%%
steps: %empty | steps step { show($2); } ;
step: 'u' count { $$ = step('u', $2); }
    | 'd' count { $$ = step('d', $2); }
    ;
count: NUM
     | NUM '!' { $$ = $1 * 2; }
     ;
%%
int yylex(void) {
  int c;
  while (isspace(c = getchar())) {}
  if (!isdigit(c)) return c == EOF ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval.number) == 1 ? NUM : 0;
}
int main(void) { return yyparse(); }
