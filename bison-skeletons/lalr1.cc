# Trace points for Bison's lalr1.cc; see c.m4.

m4_define([yf_rule], [[yyn]])
m4_define([yf_at_start], [])

# The call of yylex stands in parentheses, which this closes and opens again.
m4_define([yf_after_yylex],
[[# define YF_TRACES_TOKENS
  ); yf_token (]b4_token_ctor_if([[yylookahead]], [[yyla]])[.kind ()]])

m4_define([yf_before_actions], [])

# Below the actions, the error count is named only where it is raised.
m4_define([yf_after_actions],
[[# define yynerrs_ (yf_syntax_error (), yynerrs_)
# define YF_TRACES_ERRORS]])

m4_include(b4_skeletonsdir/[stock/lalr1.cc])
