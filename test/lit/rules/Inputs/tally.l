%option noyywrap
%{
#include <string.h>
#include "tally.tab.h"
%}
%%
max     return MAX;
[a-z]+  { yylval.text = strdup(yytext); return NAME; }
[0-9]+  { yylval.number = atoi(yytext); return NUM; }
[ \n]   ;
.       return *yytext;
