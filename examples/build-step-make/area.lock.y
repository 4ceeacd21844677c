/* Prints the total area of rectangles such as 3x4, 2x5. */

%code {
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message);
}

%define api.value.type {int}
%token NUM

%%

input: floor           { printf("%d\n", $1); }
     ;
floor: room
     | floor ',' room  { $$ = $1 + $3; }
     ;
room: NUM 'x' NUM      { $$ = $1 * $3; }
    ;

%%

int yylex(void) {
  int c;
  while (isspace(c = getchar()))
    continue;
  if (!isdigit(c))
    return c == EOF ? YYEOF : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval) == 1 ? NUM : YYUNDEF;
}

void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
int main(void) { return yyparse(); }
