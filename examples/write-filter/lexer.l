%option noyywrap noinput nounput

%{
#include <stdlib.h>
#include <string.h>
#include "parser.tab.h"
%}

%%
and          return AND;
or           return OR;
not          return NOT;
in           return IN;
k            return 'k';
[a-z]+       { yylval.text = strdup(yytext); return NAME; }
\"[^"\n]*\"  { yylval.text = strndup(yytext + 1, yyleng - 2); return STRING; }
[0-9]+       { yylval.number = atoi(yytext); return NUMBER; }
[ \t\n]      ;
.            return yytext[0];
