# Every C and C++ skeleton of Bison starts with c.m4, so this wrapper of it is where the trace
# points are attached.  The wrapper of each skeleton says what they are, in these macros:
#
#   yf_rule           The variable on which the actions switch.
#   yf_at_start       Code for the start of the parse function.
#   yf_after_yylex    Code that follows a call of yylex, inside the same statement.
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
m4_define([yf_trace_char], [[yf_token (($1) <= 0 ? 0 : (int) YYTRANSLATE ($1))]])

m4_define([yf_stock_function_call], m4_defn([b4_function_call]))
m4_define([b4_function_call],
[yf_stock_function_call($@)[]m4_if([$1], [yylex], [yf_if_traced([yf_after_yylex])])])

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
