/* The trace points that the skeletons call: where a parse starts, what the lexer gives, and which
   part of the parser is running. This is the last part of yacc-fill.h. */
#ifndef YF_TRACE
#define YF_TRACE

#define YF_BYTES(value) (const void *)&(value), sizeof(value)
#define YF_NO_BYTES 0, 0
/* The variable's scope ends however the action is left. */
#define YF_TRACE_ACTION(rule)                                                                      \
  int yf_action __attribute__((cleanup(yf_leave_action), unused)) = yf_enter_action(rule)

static unsigned yf_first_own_token;              /* Those before it were another parse's. */
static int yf_last_code __attribute__((unused)); /* From yylex, unless that makes whole symbols. */

static void yf_start(void) {
  yf_connect();
  if (!yf_map && yf_witness)
    yf_mkdirat(yf_cwd, yf_witness, 0700);
  if (!yf_map)
    return;
  yf_map->yf_started = 1;
  yf_map->yf_exited = 0;
  yf_first_own_token = yf_map->yf_token_count;
  if (yf_map->yf_wants_tokens)
    yf_reduce(YF_START_EVENT);
}

static __inline__ void yf_begin(int yf_activity) {
  if (yf_map)
    yf_map->yf_activity = yf_activity;
}

static int yf_enter_action(int yf_rule) {
  yf_begin(yf_rule);
  return yf_rule;
}

static void yf_leave_action(int *yf_rule) {
  (void)yf_rule;
  yf_begin(YF_ELSEWHERE);
}

static void yf_syntax_error(void) {
  if (!yf_map)
    return;
  yf_map->yf_had_error = 1;
  if (yf_map->yf_wants_tokens)
    yf_reduce(YF_ERROR_EVENT);
}

/* As much of the text at an address as there is room for. Nothing, if it is no address. */
static void yf_take_text(char *yf_to, yf_word yf_address) {
  unsigned yf_n;
  for (yf_n = 0; yf_n + 1 < YF_MAX_LEXEME; ++yf_n) {
    const char *yf_from = YF_POINTER(yf_address) + yf_n;
    if ((!yf_n || (unsigned long)yf_from % 4096 == 0) && !yf_is_readable(yf_from))
      break;
    if (!(yf_to[yf_n] = *yf_from))
      break;
  }
  yf_to[yf_n] = 0;
}

/* Notes which of the latest tokens' texts have changed since the lexer gave them. */
static void yf_compare_texts(unsigned yf_count) {
  enum { yf_latest = 16 };
  unsigned yf_n, yf_at;
  for (yf_n = yf_count; yf_n-- > yf_first_own_token && yf_n + yf_latest >= yf_count;) {
    struct yf_lexeme *yf_it = yf_map->yf_lexemes + yf_n;
    if (!yf_it->yf_text[0] || yf_it->yf_changed_at)
      continue;
    yf_take_text(yf_it->yf_later_text, yf_it->yf_value);
    for (yf_at = 0; yf_it->yf_text[yf_at] && yf_it->yf_text[yf_at] == yf_it->yf_later_text[yf_at];)
      ++yf_at;
    if (yf_it->yf_text[yf_at] != yf_it->yf_later_text[yf_at])
      yf_it->yf_changed_at = yf_count;
  }
}

/* `yf_code` is what yylex returned, where the skeleton has that. */
static void yf_token(int yf_symbol, int yf_code, const void *yf_value, unsigned long yf_size) {
  yf_begin(YF_ELSEWHERE);
  if (yf_map && yf_map->yf_wants_tokens) {
    const unsigned yf_n = __sync_fetch_and_add(&yf_map->yf_token_count, 1);
    yf_reduce(~yf_symbol);
    if (yf_n < YF_MAX_LEXEMES) {
      struct yf_lexeme *yf_it = yf_map->yf_lexemes + yf_n;
      yf_it->yf_code = yf_code;
      yf_it->yf_value = yf_it->yf_changed_at = 0;
      yf_it->yf_text[0] = yf_it->yf_later_text[0] = 0;
      if (yf_map->yf_wants_values) {
        const int yf_saved = *yf_errno();
        yf_copy(&yf_it->yf_value, yf_value, yf_size < sizeof(yf_word) ? yf_size : sizeof(yf_word));
        yf_take_text(yf_it->yf_text, yf_it->yf_value);
        yf_compare_texts(yf_n);
        *yf_errno() = yf_saved;
      }
    }
  }
  if (yf_symbol == 1) /* The lexer reports an error. */
    yf_syntax_error();
}

/* Whether to call the lexer again in place of parsing on. The end of the input ends the program. */
static __inline__ int yf_only_lexes(int yf_is_at_end) {
  if (!yf_map || !yf_map->yf_only_lexes_from || yf_map->yf_token_count < yf_map->yf_only_lexes_from)
    return 0;
  if (yf_is_at_end || yf_map->yf_token_count >= YF_MAX_EVENTS)
    yf_exit(0);
  return 1;
}

#endif
