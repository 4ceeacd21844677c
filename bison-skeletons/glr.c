# Trace points for Bison's glr.c, and for glr.cc, which includes it; see c.m4.

m4_define([yf_rule], [[yyrule]])

m4_define([yf_at_start],
[[# define yyreportSyntaxError (yf_syntax_error (), yyreportSyntaxError)
# define YF_TRACES_ERRORS]])

m4_define([yf_after_yylex], [yf_after_int_yylex([$1], [[*yycharp]])])

m4_define([yf_before_actions], [])
m4_define([yf_after_actions], [])

m4_include(b4_skeletonsdir/[stock/glr.c])
