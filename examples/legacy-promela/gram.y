/* A small relative of Promela. Array sizes are folded to constants; all else becomes a tree,
 * in which "a > b" is "b < a" and "a >= b" is "b <= a".
 */
%{
#include "pml.h"
%}

%token	CONST NAME TYPE
%token	INIT PROCTYPE RUN ASSERT SKIP BREAK LEN
%token	IF FI DO OD OPTION ARROW
%token	INDEX

%left	OR
%left	AND
%left	'|'
%left	'^'
%left	'&'
%left	EQ NE
%left	'<' '>' LE GE
%left	LSHIFT RSHIFT
%left	'+' '-'
%left	'*' '/' '%'
%right	'~' '!' UMIN

%%

model	: unit			{ show($1); putchar('\n'); }
	| model unit		{ show($2); putchar('\n'); }
	;

unit	: decl ';'
	| INIT body		{ $$ = node(INIT, $2, NIL); }
	| PROCTYPE NAME '(' ')' body	{ $$ = node(PROCTYPE, $2, $5); }
	;

decl	: TYPE NAME		{ $$ = node(TYPE, $1, $2); }
	| TYPE NAME '[' size ']'	{ $$ = node(TYPE, $1, node(INDEX, $2, $4)); }
	;

size	: CONST
	| '(' size ')'		{ $$ = $2; }
	| '-' size %prec UMIN	{ $$ = $2; $$->val = ??fold_neg($2->val); }
	| size '+' size		{ $$ = $1; $$->val = ??fold_add($1->val, $3->val); }
	| size '-' size		{ $$ = $1; $$->val = ??fold_sub($1->val, $3->val); }
	| size '*' size		{ $$ = $1; $$->val = ??fold_mul($1->val, $3->val); }
	| size '/' size		{ if ($3->val == 0) fatal("division by zero");
				  $$ = $1; $$->val = ??fold_div($1->val, $3->val); }
	| size '%' size		{ if ($3->val == 0) fatal("division by zero");
				  $$ = $1; $$->val = ??fold_mod($1->val, $3->val); }
	| size '&' size		{ $$ = $1; $$->val = ??fold_and($1->val, $3->val); }
	| size '|' size		{ $$ = $1; $$->val = ??fold_or($1->val, $3->val); }
	;

body	: '{' steps '}'		{ $$ = $2; }
	;

steps	: step
	| steps ';' step	{ $$ = node(';', $1, $3); }
	| steps ARROW step	{ $$ = node(';', $1, $3); }
	;

step	: decl
	| expr
	| SKIP
	| BREAK
	| varref '=' expr	{ $$ = node('=', $1, $3); }
	| ASSERT '(' expr ')'	{ $$ = node(ASSERT, $3, NIL); }
	| RUN NAME '(' ')'	{ $$ = node(RUN, $2, NIL); }
	| IF options FI		{ $$ = node(IF, $2, NIL); }
	| DO options OD		{ $$ = node(DO, $2, NIL); }
	;

options	: OPTION steps		{ $$ = node(OPTION, $2, NIL); }
	| OPTION steps options	{ $$ = node(OPTION, $2, $3); }
	;

varref	: NAME
	| NAME '[' expr ']'	{ $$ = ??element($1, $3); }
	;

expr	: CONST
	| varref
	| '(' expr ')'		{ $$ = $2; }
	| LEN '(' varref ')'	{ $$ = ??length($3); }
	| '-' expr %prec UMIN	{ $$ = ??negate($2); }
	| '~' expr		{ $$ = ??complement($2); }
	| '!' expr		{ $$ = ??logical_not($2); }
	| expr '+' expr		{ $$ = ??add($1, $3); }
	| expr '-' expr		{ $$ = ??subtract($1, $3); }
	| expr '*' expr		{ $$ = ??multiply($1, $3); }
	| expr '/' expr		{ $$ = ??divide($1, $3); }
	| expr '%' expr		{ $$ = ??modulo($1, $3); }
	| expr '&' expr		{ $$ = ??bit_and($1, $3); }
	| expr '^' expr		{ $$ = ??bit_xor($1, $3); }
	| expr '|' expr		{ $$ = ??bit_or($1, $3); }
	| expr LSHIFT expr	{ $$ = ??shift_left($1, $3); }
	| expr RSHIFT expr	{ $$ = ??shift_right($1, $3); }
	| expr '<' expr		{ $$ = ??less($1, $3); }
	| expr '>' expr		{ $$ = ??greater($1, $3); }
	| expr LE expr		{ $$ = ??at_most($1, $3); }
	| expr GE expr		{ $$ = ??at_least($1, $3); }
	| expr EQ expr		{ $$ = ??equal($1, $3); }
	| expr NE expr		{ $$ = ??unequal($1, $3); }
	| expr AND expr		{ $$ = ??logical_and($1, $3); }
	| expr OR expr		{ $$ = ??logical_or($1, $3); }
	;
