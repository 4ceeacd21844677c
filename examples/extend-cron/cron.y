/* Lists the minutes that the first field of a crontab line stands for, as in 5,20-23. */

%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }

typedef unsigned long long Minutes;
static Minutes every(int step, int first, int last);
static void print(Minutes minutes);
%}

%union { int number; unsigned long long minutes; }
%token <number> NUMBER
%type <minutes> list item

%%

field: list                     { print($1); }
     ;
list: item
    | list ',' item             { $$ = $1 | $3; }
    ;
item: NUMBER                    { $$ = every(1, $1, $1); }
    | NUMBER '-' NUMBER         { $$ = every(1, $1, $3); }
    | '*'                       { $$ = every(1, 0, 59); }
    ;

%%

static Minutes every(int step, int first, int last) {
  Minutes minutes = 0;
  for (int minute = 0; minute < 60; minute++)
    if (step > 0 && minute >= first && minute <= last && (minute - first) % step == 0)
      minutes |= 1ULL << minute;
  return minutes;
}

static void print(Minutes minutes) {
  for (int minute = 0; minute < 60; minute++)
    if (minutes >> minute & 1)
      printf(minutes >> minute == 1 ? "%d\n" : "%d ", minute);
}

int yylex(void) {
  int c = getchar();
  if (!isdigit(c))
    return c == EOF || c == '\n' ? YYEOF : c;
  ungetc(c, stdin);
  return scanf("%4d", &yylval.number) == 1 ? NUMBER : YYUNDEF;
}

int main(void) { return yyparse(); }
