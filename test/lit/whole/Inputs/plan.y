%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
enum kind { WAIT, CALL, REPEAT, BOTH, EITHER, THEN };
struct step { enum kind kind; int count; char *name; struct step *first, *second; };
struct step *pair(enum kind kind, struct step *first, struct step *second) {
  struct step *step = calloc(1, sizeof *step);
  step->kind = kind, step->first = first, step->second = second;
  return step;
}
struct step *repeated(int count, struct step *body) {
  struct step *step = pair(REPEAT, body, NULL);
  step->count = count;
  return step;
}
struct step *pause_for(int seconds) {
  struct step *step = pair(WAIT, NULL, NULL);
  step->count = seconds;
  return step;
}
struct step *task(char *name) {
  struct step *step = pair(CALL, NULL, NULL);
  step->name = name;
  return step;
}
void show(const struct step *step) {
  static const char *const words[] = {"wait", "call", "repeat", "both", "either", "then"};
  printf("(%s ", words[step->kind]);
  if (step->kind == CALL) printf("%s", step->name);
  if (step->kind == WAIT || step->kind == REPEAT) printf("%d", step->count);
  if (step->kind == REPEAT) printf(" ");
  if (step->first) show(step->first);
  if (step->second) printf(" "), show(step->second);
  printf(")");
}
%}
%union { int number; char *text; struct step *step; }
%token <number> NUMBER
%token <text> NAME
%type <step> steps step
%left '|'
%left '&'
%precedence '*'
%%
plan: steps { show($1); printf("\n"); } ;
steps: step
     | steps ';' step { $$ = pair(THEN, $1, $3); }
     ;
step: NAME { $$ = task($1); }
    | NUMBER 's' { $$ = pause_for($1); }
    | NUMBER 'm' { $$ = pause_for($1 * 60); }
    | NUMBER '*' step { $$ = repeated($1, $3); }
    | step '&' step { $$ = pair(BOTH, $1, $3); }
    | step '|' step { $$ = pair(EITHER, $1, $3); }
    | '(' steps ')' { $$ = $2; }
    ;
%%
int yylex(void) {
  int c;
  char word[32];
  while (isspace(c = getchar())) continue;
  if (c == EOF) return 0;
  if (!isdigit(c) && !isupper(c)) return c;
  ungetc(c, stdin);
  if (isdigit(c)) return scanf("%d", &yylval.number) == 1 ? NUMBER : 0;
  if (scanf("%31[A-Za-z]", word) != 1) return 0;
  yylval.text = strdup(word);
  return NAME;
}
int main(void) { return yyparse(); }
