/* A correct grammar of nested notes. Tests cut or break its actions. */
%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
enum sort { TONE, REST, CHORD, SLUR };
struct note { enum sort sort; int pitch, loud; struct note *left, *right; };
static struct note *make(enum sort sort, struct note *left, struct note *right) {
  struct note *note = calloc(1, sizeof *note);
  note->sort = sort;
  note->left = left;
  note->right = right;
  return note;
}
struct note *mirrored(struct note *note) { return make(note->sort, note->right, note->left); }
static void show(const struct note *note) {
  if (note->loud) putchar('!');
  if (note->sort == TONE) printf("%d", note->pitch);
  else if (note->sort == REST) putchar('_');
  else { putchar('('); show(note->left); putchar(' '); show(note->right); putchar(')'); }
}
%}
%union { int number; struct note *note; }
%token <number> NUM
%type <note> note
%%
tune: note { show($1); putchar('\n'); } ;
note: NUM { $$ = make(TONE, NULL, NULL); $$->pitch = $1; }
    | '_' { $$ = make(REST, NULL, NULL); }
    | '[' note note ']' { $$ = make(CHORD, $2, $3); }
    | '(' note note ')' { $$ = make(SLUR, $2, $3); }
    | '~' note { $$ = mirrored($2); }
    | '!' note { $$ = $2; $$->loud = 1; }
    ;
%%
int main(void) { return yyparse(); }

int yylex(void) {
  int c;
  while ((c = getchar()) == ' ') continue;
  if (!isdigit(c)) return c == '\n' || c == EOF ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval.number) == 1 ? NUM : 0;
}
