# Trace points for Bison's yacc.c; see c.m4.

m4_define([yf_rule], [[yyn]])

# The parser finds a syntax error by a jump to yyerrlab, and resumes with a pushed token by a jump
# to yyread_pushed_token.  Each label gets a stand-in that traces and then goes on.  An error
# during recovery only follows from an earlier one, which may have been a YYERROR.
m4_define([yf_at_start],
[[  if (0)
    {
    yf_yyerrlab:
      if (!yyerrstatus)
        yf_syntax_error ();
      goto yyerrlab;
    }
# define yyerrlab yf_yyerrlab
# define YF_TRACES_ERRORS]b4_push_if([[
  if (0)
    {
    yyread_pushed_token:
      ]yf_pushed_token[
      goto yf_read_pushed_token;
    }
  ]yf_pushed_token[
# define yyread_pushed_token yf_read_pushed_token
# define YF_TRACES_TOKENS]])])

m4_define([yf_pushed_token],
[yf_trace_char([yypushed_char], [YF_NO_BYTES])[;
      if (yf_only_lexes (yypushed_char <= 0))
        return YYPUSH_MORE;]])

m4_define([yf_after_yylex], [b4_push_if([], [yf_after_int_yylex([$1], [[yychar]])])])

m4_define([yf_before_actions], [[# undef yyerrlab]])
m4_define([yf_after_actions], [])

m4_include(b4_skeletonsdir/[stock/yacc.c])
