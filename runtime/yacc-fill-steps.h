/* The steps of a candidate, which the parser interprets. tool/run/Plan.h describes them.

   A step is a run of words: what to do, a datum, and then the distance to each of its operands. A
   text has its bytes in the place of those. */
#ifndef YF_STEPS
#define YF_STEPS

enum yf_step_kind {
  YF_NUMBER_STEP,   /* The datum is an integer, or 0 for a null pointer. */
  YF_TEXT_STEP,     /* A string literal. */
  YF_BOUND_STEP,    /* The datum is an index into yf_values, which holds addresses. */
  YF_OPERAND_STEP,  /* It is the index of a number that the tool has computed. */
  YF_SEQUENCE_STEP, /* It is the number of statements. */
  YF_FIRST_OPERATION
};

#define YF_STEP(n) (yf_step + yf_step[2 + (n)])
#define YF_STEP_TEXT(step) ((char *)(unsigned long)((step) + 2))
/* These stand for literals. The compiler checks the arguments of a format against `like`. */
#define YF_TEXT(n) YF_STEP_TEXT(YF_STEP(n))
#define YF_FORMAT(like, n) ((char *)(yf_step ? YF_TEXT(n) : (like)))
#define YF_NUMBER(like, n) ((__typeof__(like))YF_STEP(n)[1])
/* Has Bison translate references that later candidates may need. */
#define YF_MENTION(...)

#ifdef __cplusplus
template <class YF_A, class YF_B> struct yf_same {
  enum { yf_holds = 0 };
};
template <class YF_A> struct yf_same<YF_A, YF_A> {
  enum { yf_holds = 1 };
};
/* What a function can return, so that it compiles even if none of its operations does. */
template <class YF_T, bool = __is_abstract(YF_T)> struct yf_result_of { typedef YF_T yf_type; };
template <class YF_T> struct yf_result_of<YF_T, true> { typedef YF_T &yf_type; };
#define YF_IS(a, b) yf_same<a, b>::yf_holds
#define YF_ADDRESS(place) __builtin_addressof(place)
#define YF_EVALUATE(function, n) yf_interpreter::function(YF_STEP(n), yf_values)
#else
#define YF_IS(a, b) __builtin_types_compatible_p(a, b)
#define YF_ADDRESS(place) &(place)
#define YF_EVALUATE(function, n) function(YF_STEP(n), yf_values)
#endif

/* Does not compile unless the tool is right about a type. It cannot tell a type from its twin, such
   as long from long long. */
#define YF_EXPECT(actual, name)                                                                    \
  (void)sizeof(char[YF_IS(actual, yf_type_##name) || YF_IS(actual, yf_twin_##name) ? 1 : -1])
#define YF_BIND_PLACE(slot, name, place)                                                           \
  (YF_EXPECT(__typeof__(place), name), yf_values[slot] = YF_ADDRESS(place))
#define YF_BIND_VALUE(slot, name, place)                                                           \
  ((void)sizeof(char[YF_IS(const __typeof__(place), const yf_type_##name) ||                       \
                             YF_IS(const __typeof__(place), const yf_twin_##name)                  \
                         ? 1                                                                       \
                         : -1]),                                                                   \
   yf_values[slot] = YF_POINTER(YF_ADDRESS(place)))

#endif
