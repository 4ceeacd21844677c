/* Adds up an invoice in cents, as in: 3 x 250, 1200 / 4, 900 - 10% */

%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%define api.value.type {long}
%token NUM

%%

invoice: items            { printf("%ld\n", $1); }
       ;
items: item
     | items ',' item     { $$ = $1 + $3; }
     ;
item: price
    | price '-' NUM '%'   { $$ = $1 - $1 * $3 / 100; }
    ;
price: NUM
     | NUM 'x' NUM        { $$ = $1 * $3; }
     | NUM '/' NUM        { $$ = $1 / $3; }
     ;

%%

int yylex(void) {
  int c;
  while (isspace(c = getchar()))
    continue;
  if (!isdigit(c))
    return c == EOF ? YYEOF : c;
  ungetc(c, stdin);
  return scanf("%6ld", &yylval) == 1 ? NUM : YYUNDEF;
}

int main(void) { return yyparse(); }
