/* A correct grammar. Each test plants a slip in a copy and expects this file back. */
%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
enum unit { PLAIN, PERCENT, PERMILLE };
static long total;
static long larger(long a, long b) { return a > b ? a : b; }
static long smaller(long a, long b) { return a < b ? a : b; }
static long digits(long n) { return n < 10 ? n : n % 10 + digits(n / 10); }
static void show(long n, enum unit unit) { printf("%ld%s\n", n, unit == PLAIN ? "" : unit == PERCENT ? "%" : "%%"); }
%}
%locations
%union { long n; }
%token <n> NUM
%type <n> expr scaled
%left '<'
%left 'L'
%left '+' '-'
%left '*' '/' '%'
%precedence '~'
%%
line: expr                   { show($1, PLAIN); }
    | 'p' expr               { show($2, PERCENT); }
    | 'x' expr               { printf("hex %lx\n", $2); }
    | 'c' expr ',' expr      { printf("column %d\n", @4.first_column); }
    | 's' terms              { printf("sum %ld\n", total); }
    | 'e' NUM scaled         { show($3, PLAIN); }
    ;
terms: NUM                   { total = $1; }
    | terms NUM              { total += $2; }
    ;
scaled: NUM                  { $$ = $<n>0 * $1; }
    ;
expr: NUM
    | NUM 'h'                { $$ = $1 * 3600; }
    | NUM 'w'                { $$ = $1 * 7 + 1; }
    | '(' expr ')'           { $$ = $2; }
    | '[' expr ']'           { total++; $$ = $2; }
    | '{' expr '}'           { $$ = digits($2); }
    | '-' expr %prec '~'     { $$ = -$2; }
    | '~' expr               { $$ = ~$2; }
    | expr '+' expr          { $$ = $1 + $3; }
    | expr '-' expr          { $$ = $1 - $3; }
    | expr '*' expr          { $$ = $1 * $3; }
    | expr '/' expr          { if ($3 == 0) { yyerror("zero divisor"); YYABORT; } $$ = $1 / $3; }
    | expr '%' expr          { if ($3 == 0) { yyerror("zero divisor"); YYABORT; } $$ = $1 % $3; }
    | expr 'L' expr          { if ($3 < 0 || $3 >= 64) { yyerror("bad shift"); YYABORT; } $$ = $1 << $3; }
    | expr '<' expr          { $$ = $1 < $3; }
    | 'M' '(' expr ',' expr ')' { $$ = larger($3, $5); }
    | 'm' '(' expr ',' expr ')' { $$ = smaller($3, $5); }
    ;
%%
int main(void) { return yyparse(); }

int yylex(void) {
  static int column;
  int c;
  do column++; while ((c = getchar()) == ' ');
  yylloc.first_column = yylloc.last_column = column;
  if (!isdigit(c)) return c == '\n' || c == EOF ? 0 : c;
  for (yylval.n = c - '0'; isdigit(c = getchar()); column++) yylval.n = yylval.n * 10 + c - '0';
  ungetc(c, stdin);
  return NUM;
}
