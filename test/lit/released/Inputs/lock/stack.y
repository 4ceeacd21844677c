/* Each form of hole, for the lock beside it. That was written with --fill-missing. */
%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *text) { fprintf(stderr, "%s\n", text); }
static int stack[16], depth, count;
static void push(int value) { stack[depth++ % 16] = value; }
static int pop(void) { return stack[--depth & 15]; }
%}
%define api.value.type {int}
%token NUM
%%
top: steps               { printf("%d after %d\n", pop(), count); } ;
steps: step              { count++; }
     | steps ',' step    { ??; }
     ;
step: value[v]           { push(??same); }
    | '-'                { push(??minus(pop(), pop())); }
    | '^'                { push(??(pop())); }
    ;
value: NUM
     | 'k'               { $$ = ??k(); }
     | NUM 'd' { $$ = ??twice<int>($1); } '!' { $$ = $3; }
     | 'D' NUM           { $$ = ??twice($2) + 1; }
     | '(' value ')'
     ;
%%
int yylex(void) {
  int c = getchar();
  if (c < '0' || c > '9') return c == EOF || c == '\n' ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval) == 1 ? NUM : 0;
}
int main(void) { return yyparse(); }
