%option noyywrap nounput noinput
%{
#include "parser.tab.hh"
%}
%%
select  return SELECT;
where   return WHERE;
and     return AND;
or      return OR;
not     return NOT;
[a-z]+  { yylval.name = new std::string(yytext); return NAME; }
[0-9]+  { yylval.number = std::stoi(yytext); return NUMBER; }
[ \n]   ;
.       return *yytext;
