%option noyywrap nounput noinput
%{
#include <stdlib.h>
#include "parser.tab.h"
%}
%%
[0-9]+  { yylval = atoi(yytext); return NUM; }
[ \t\n] ;
.       return yytext[0];
