%option noyywrap noinput nounput

%{
#include <stdlib.h>
#include "parser.tab.h"
%}

%%
[0-9]+(\.[0-9]+)?  { yylval = atof(yytext); return NUM; }
[ \t\n]            ;
.                  return yytext[0];
