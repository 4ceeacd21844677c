# Every C and C++ skeleton of Bison starts with c.m4, so this wrapper of it is where the trace
# points are attached.  The wrapper of each skeleton says what they are, in these macros:
#
#   yf_rule           The variable on which the actions switch.
#   yf_at_start       Code for the start of the parse function.
#   yf_after_yylex    Code that follows a call of yylex, inside the same statement.  Its
#                     argument is another such call.
#   yf_before_actions, yf_after_actions
#                     Directives for either side of the actions.
#
# They all stand under "#ifdef YF_RUNTIME", as other grammars of a project pass through here too.

m4_include(b4_skeletonsdir/[stock/c.m4])

m4_define([yf_if_traced], [[
#ifdef YF_RUNTIME
]$1[
#endif
]])

# This stands in the parser and not in the runtime, as a build may rename each "YY" with sed.
m4_define([yf_trace_char], [[yf_token (($1) <= 0 ? 0 : (int) YYTRANSLATE ($1), $1, $2)]])

m4_define([yf_stock_function_call], m4_defn([b4_function_call]))
m4_define([b4_function_call],
[m4_if([$1], [yylex],
       [yf_if_traced([[(yf_begin (YF_IN_LEXER),]m4_if([$2], [int], [[ yf_last_code =]])])[]dnl
yf_stock_function_call($@)[]dnl
yf_if_traced([[)]yf_after_yylex([(yf_begin (YF_IN_LEXER), yf_stock_function_call($@))])])],
       [yf_stock_function_call($@)])])

# yf_after_int_yylex(CALL, TOKEN), for the skeletons in C.
m4_define([yf_after_int_yylex],
[[
# define YF_TRACES_TOKENS
  ; ]yf_trace_char($2, [YF_BYTES (yylval)])[;
  while (yf_only_lexes (]$2[ <= 0))
    {
      ]$2[ = ]$1[;
      ]yf_trace_char($2, [YF_BYTES (yylval)])[;
    }
  (void) 0]])

# yf_after_cxx_yylex(CALL, LOOKAHEAD, TRANSLATE).  The call stands in parentheses, which this
# closes and opens again.
m4_define([yf_after_cxx_yylex],
[[
# define YF_TRACES_TOKENS
  ); yf_token (]$2[.kind (), yf_last_code, YF_BYTES (]$2[.value));
  for (int yf_kind = ]$2[.kind (); yf_only_lexes (!yf_kind);)
    {]b4_token_ctor_if([[
      symbol_type yf_next (]$1[);
      yf_token (yf_kind = yf_next.kind (), 0, YF_NO_BYTES);]], [[
      ]$2[.clear ();
      const int yf_code = ]$1[;
      yf_token (yf_kind = ]$2[.kind_ = ]$3[ (yf_code), yf_code, YF_NO_BYTES);]])[
    }
  (void) (0]])

m4_define_default([b4_initial_action], [])
m4_define([yf_stock_initial_action], m4_defn([b4_user_initial_action]))
m4_define([b4_user_initial_action],
[yf_if_traced([[yf_start ();
]yf_at_start])[]yf_stock_initial_action])

# The actions stand inside a switch.  Close it, trace, and give them a switch of their own.
m4_define([yf_stock_actions], m4_defn([b4_user_actions]))
m4_define([b4_user_actions],
[yf_if_traced([yf_before_actions[
# define YF_TRACES_REDUCTIONS
    }
  {
    YF_TRACE_ACTION (]yf_rule[ - 1);
    yf_reduce (]yf_rule[ - 1);
# ifdef YF_DISPATCHER
    YF_DISPATCHER
# endif
    switch (]yf_rule[)
      {]])[]yf_stock_actions[]yf_if_traced([[      }
  }
  switch (0)
    {
]yf_after_actions])])
