# Trace points for Bison's glr2.cc; see c.m4.

m4_define([yf_rule], [[yyrule]])

# Below the start of the parse, the error count is named only where it is raised.
m4_define([yf_at_start],
[[# define yyerrcnt (yf_syntax_error (), yyerrcnt)
# define YF_TRACES_ERRORS]])

m4_define([yf_after_yylex],
[yf_after_cxx_yylex([$1], [b4_token_ctor_if([[yylookahead]], [[this->yyla]])],
                    [[yyparser.yytranslate_]])])

m4_define([yf_before_actions], [[# undef yyerrcnt]])
m4_define([yf_after_actions], [])

m4_include(b4_skeletonsdir/[stock/glr2.cc])
