# Trace points for Bison's lalr1.cc; see c.m4.

m4_define([yf_rule], [[yyn]])
m4_define([yf_at_start], [])

m4_define([yf_after_yylex],
[yf_after_cxx_yylex([$1], [b4_token_ctor_if([[yylookahead]], [[yyla]])], [[yytranslate_]])])

m4_define([yf_before_actions], [])

# Below the actions, the error count is named only where it is raised.
m4_define([yf_after_actions],
[[# define yynerrs_ (yf_syntax_error (), yynerrs_)
# define YF_TRACES_ERRORS]])

m4_include(b4_skeletonsdir/[stock/lalr1.cc])
