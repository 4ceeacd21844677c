/* What yacc-fill and the parser under test say to each other.

   The two sides share a segment of memory, so a trace costs no system call and outlives a crash.
   A file in the channel's directory holds its identifier, and two FIFOs beside that carry one byte
   each way, to say whose turn it is. */
#ifndef YF_PROTOCOL
#define YF_PROTOCOL

#define YF_CHANNEL_VARIABLE "YACC_FILL_CHANNEL"
/* Set for a process that will be asked for forks: to the first value if that is before main. */
#define YF_FORK_VARIABLE "YACC_FILL_FORKS"
#define YF_FORKS_AT_START "start"
#define YF_FORKS_AT_HOLE "hole"
/* Set in a project's build: a directory that the parser makes if that build runs it. */
#define YF_WITNESS_VARIABLE "YACC_FILL_WITNESS"
#define YF_SEGMENT_FILE "segment"
#define YF_TO_TOOL_FILE "to-tool"
#define YF_TO_PARSER_FILE "to-parser"

__extension__ typedef unsigned long long yf_word;

enum {
  YF_MAX_CHOICES = 1 << 16,
  YF_MAX_EVENTS = 1 << 22,
  YF_MAX_DATA = 1 << 20,
  YF_MAX_ARENA = 1 << 24,
  YF_MAX_STEP_WORDS = 1 << 18,
  YF_MAX_LEXEMES = 1 << 16,
  YF_MAX_LEXEME = 56,
  YF_HOLE_EVENT = 1 << 24,
  YF_START_EVENT = 1 << 25, /* Of a parse. This and the next come only with tokens. */
  YF_ERROR_EVENT
};

/* What the parser is doing: one of these, or the number of the rule whose action runs. */
enum { YF_IN_LEXER = -1, YF_ELSEWHERE = 0 };

enum yf_message {
  /* From the parser. */
  YF_AT_HOLE,    /* yf_id is the hole; yf_data has the address and the bytes of each parameter. */
  YF_RESUMED,    /* The same after YF_PERFORM. */
  YF_AT_WATCHED, /* yf_id is the expression; yf_data has a word for each input. */
  YF_DONE,       /* After a read, yf_data has as much as could be read. */
  YF_CAN_FORK,   /* The process yf_id waits for YF_FORK. */
  YF_FORK_ENDED, /* The same, once a copy has ended with the wait status yf_id. */
  /* From the tool. */
  YF_READ,    /* yf_size bytes at yf_address. */
  YF_WRITE,   /* yf_data to yf_address. */
  YF_PERFORM, /* Operation yf_id. */
  YF_RETURN,  /* Run version yf_id on the operands listed at yf_address. With no version, the
                 hole's one operand, or the watched expression's word, is the result. */
  YF_PROCEED, /* The watched expression keeps its own value. */
  YF_FORK,    /* A copy of the process is to go on. Before main, yf_data has the names and values
                 of the variables to set, then an empty name. */
  YF_QUIT
};

struct yf_operand {
  yf_word yf_address, yf_size;
};

/* What the lexer gave with a token. */
struct yf_lexeme {
  yf_word yf_value; /* The start of yylval. */
  int yf_code;
  unsigned yf_changed_at; /* The token by which the text had become yf_later_text; 0 for none. */
  char yf_text[YF_MAX_LEXEME], yf_later_text[YF_MAX_LEXEME]; /* That the value points to. */
};

struct yf_shared {
  yf_word yf_address;
  yf_word yf_frame;               /* Tells nested pauses apart. */
  yf_word yf_base, yf_const_base; /* Where the parser sees the segment, writable and not. */
  unsigned yf_kind, yf_id, yf_size;
  unsigned yf_wants_tokens, yf_wants_forks, yf_watches, yf_choice_count;
  unsigned yf_started, yf_had_error, yf_event_count, yf_lock, yf_exited;
  unsigned yf_wants_values, yf_token_count;
  unsigned yf_only_lexes_from; /* A count of tokens; 0 for never. */
  int yf_activity;
  int yf_crash_signal, yf_crashed_in; /* Of the first process that crashes. */
  unsigned yf_choices[YF_MAX_CHOICES];
  unsigned yf_step_starts[YF_MAX_CHOICES]; /* By hole, in yf_steps. */
  yf_word yf_steps[YF_MAX_STEP_WORDS];
  int yf_events[YF_MAX_EVENTS]; /* A rule, a token's complement, or YF_HOLE_EVENT + a hole. */
  struct yf_lexeme yf_lexemes[YF_MAX_LEXEMES];
  char yf_data[YF_MAX_DATA];
  char yf_arena[YF_MAX_ARENA]; /* Operands and string literals, which the tool lays out. */
};

#endif
