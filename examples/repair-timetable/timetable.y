/* Adds up the time that a day's entries take, and prints when each ends.
   It has two bugs, which tests/run.sh shows. */
%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
static int now, breaks;
static void show(const char *what) { printf("%s until %02d:%02d\n", what, now / 60, now % 60); }
%}
%token NUMBER
%%
day: entries                 { printf("%d breaks\n", breaks); }
   ;
entries: %empty
       | entries entry
       ;
entry: '@' clock             { now = $2; }
     | 'w' length            { now += $2; show("work"); }
     | 'b' length            { now += $2; show("break"); }
     | 'l' length            { now += $2; breaks++; show("lunch"); }
     ;
clock: NUMBER ':' NUMBER     { $$ = $1 * 60 + $3; }
     ;
length: NUMBER 'm'           { $$ = $1; }
      | NUMBER 'h'           { $$ = $1 * 60; }
      | NUMBER 'h' NUMBER 'm' { $$ = $1 * 60 + $1; }
      ;
%%
int yylex(void) {
  int c;
  while (isspace(c = getchar())) continue;
  if (!isdigit(c)) return c == EOF ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval) == 1 ? NUMBER : 0;
}

int main(void) { return yyparse(); }
