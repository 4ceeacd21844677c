/* Every form of the DSL format of version 1.0. */
%version 1
%type <int> N
%%
E: N | {-N} | %constant
N: %input ;

%holes add
%type <int> value
sum:   value | { sum - -value } // No plus, so that the result shows that this file was used.
   ;
value: %argument | {$1} | { abs($2) } ;
