/* The lexer. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include "pml.h"
#include "y.tab.h"

static const struct {
	const char *text;
	int token;
} reserved[] = {
	{"assert", ASSERT}, {"bit", TYPE}, {"break", BREAK}, {"byte", TYPE},
	{"do", DO}, {"fi", FI}, {"if", IF}, {"init", INIT},
	{"int", TYPE}, {"len", LEN}, {"od", OD}, {"proctype", PROCTYPE},
	{"run", RUN}, {"skip", SKIP},
	{"::", OPTION}, {"->", ARROW}, {"||", OR}, {"&&", AND}, {"==", EQ},
	{"!=", NE}, {"<=", LE}, {">=", GE}, {"<<", LSHIFT}, {">>", RSHIFT},
};

static int
lookup(const char *text)
{
	size_t i;

	for (i = 0; i < sizeof reserved / sizeof reserved[0]; i++)
		if (strcmp(text, reserved[i].text) == 0)
			return reserved[i].token;
	return 0;
}

/* Reads the rest of a number or a word. */
static char *
gather(int c, int (*belongs)(int))
{
	static char text[64];
	size_t length = 0;

	for (; belongs(c); c = getc(source)) {
		if (length == sizeof text - 1)
			fatal("token too long");
		text[length++] = (char)c;
	}
	ungetc(c, source);
	text[length] = '\0';
	return text;
}

static int
word(const char *text)
{
	int token = lookup(text);

	yylval = node(token ? token : NAME, NIL, NIL);
	yylval->name = malloc(strlen(text) + 1);
	if (!yylval->name)
		fatal("out of memory");
	strcpy(yylval->name, text);
	return yylval->kind;
}

static int
punctuation(int c)
{
	int next = getc(source);
	char pair[] = {(char)c, (char)next, '\0'};
	int token = lookup(pair);

	yylval = NIL;
	if (token)
		return token;
	ungetc(next, source);
	return c;
}

int
yylex(void)
{
	int c;

	while (isspace(c = getc(source)))
		if (c == '\n')
			lineno++;
	if (c == EOF)
		return 0;
	if (isdigit(c)) {
		yylval = node(CONST, NIL, NIL);
		yylval->val = atoi(gather(c, isdigit));
		return CONST;
	}
	return isalpha(c) ? word(gather(c, isalnum)) : punctuation(c);
}
