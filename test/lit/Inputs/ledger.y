%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
static int balance[26], opened[26];
%}
%token NUM NAME OPEN PAY SHOW
%left '+' '-'
%left '*'
%%
orders: %empty | orders order ';' ;
order: OPEN NAME           { opened[$2] = 1; }
     | PAY account sum     { if ($3 > 500) puts("refused"); else balance[$2] += $3; }
     | SHOW sum            { printf("%d\n", $2); }
     ;
account: NAME              { if (!opened[$1]) { yyerror("no account"); YYABORT; } } ;
sum: NUM
   | '$' account           { $$ = balance[$2]; }
   | '(' sum ')'           { $$ = $2; }
   | sum '+' sum           { $$ = $1 + $3; }
   | sum '-' sum           { $$ = $1 - $3; }
   | sum '*' sum           { $$ = $1 * $3; }
   ;
%%
int yylex(void) {
  static const struct { const char *word; int token; } words[] = {
    {"open", OPEN},
    {"pay", PAY},
    {"show", SHOW}};
  char word[16];
  int c;
  while (isspace(c = getchar())) {}
  if (!isalnum(c)) return c == EOF ? 0 : c;
  ungetc(c, stdin);
  if (isdigit(c)) return scanf("%d", &yylval) == 1 ? NUM : 0;
  if (scanf("%15[a-z]", word) != 1) return getchar();
  for (int i = 0; i < 3; i++)
    if (!strcmp(word, words[i].word)) return words[i].token;
  yylval = word[0] - 'a';
  return NAME;
}
int main(void) { return yyparse(); }
