/* Compiled into the parser under test. It records what the parser does, and at a hole it pauses
   and obeys yacc-fill, which does all the evaluating.

   This is C99 and C++ with GNU extensions. It comes before the user's code, so it includes no
   system header, and all its names start with yf_ or YF_. */
#ifndef YF_RUNTIME
#define YF_RUNTIME

#include "yacc-fill-image.h"
#include "yacc-fill-protocol.h"
#include "yacc-fill-steps.h"
#include "yacc-fill-system.h"

/* One visit to a hole. */
struct yf_visit {
  unsigned yf_version;
  const struct yf_operand *yf_operands;
};

#define YF_POINTER(word) ((char *)(unsigned long)(word))
#define YF_OPERAND(n) YF_POINTER(yf_here->yf_operands[n].yf_address)
#define YF_OPERAND_SIZE(n) yf_here->yf_operands[n].yf_size
#define YF_VISIT struct yf_visit yf_this = {0, 0}, *yf_here = &yf_this;
/* Arithmetic in a candidate, which must not overflow. */
#define YF_CHECKED(op, type, left, right)                                                          \
  (__extension__({                                                                                 \
    type yf_exact;                                                                                 \
    if (__builtin_##op##_overflow(+left, +right, &yf_exact))                                       \
      __builtin_trap();                                                                            \
    yf_exact;                                                                                      \
  }))

static struct yf_shared *yf_map; /* Null when the program runs without the tool. */
static void *yf_const_map;
static int yf_file, yf_to_tool, yf_to_parser;
static __thread int yf_holds_lock;

/* Both are read before main, which may clear the environment. */
static const char *yf_channel, *yf_witness;

/* As late as can be, since main may close the descriptors that it does not know. */
static void yf_connect(void) {
  if (yf_channel && !yf_map) {
    int yf_saved = *yf_errno(), yf_directory = yf_openat(yf_cwd, yf_channel, 0), yf_segment = -1;
    struct yf_slot yf_buffer = {&yf_segment, sizeof yf_segment};
    void *yf_at;
    yf_file = yf_openat(yf_directory, YF_SEGMENT_FILE, yf_read_write);
    yf_to_tool = yf_openat(yf_directory, YF_TO_TOOL_FILE, yf_read_write);
    yf_to_parser = yf_openat(yf_directory, YF_TO_PARSER_FILE, yf_read_write);
    yf_readv(yf_file, &yf_buffer, 1);
    yf_const_map = yf_shmat(yf_segment, 0, yf_attach_const);
    yf_at = yf_shmat(yf_segment, 0, 0);
    if (yf_at != (void *)-1)
      yf_map = (struct yf_shared *)yf_at;
    *yf_errno() = yf_saved;
  }
}

/* Time that the run takes from here on is not a candidate's. */
__attribute__((destructor(101))) static void yf_note_exit(void) {
  if (yf_map)
    yf_map->yf_exited = 1;
}

/* The C library's own writes in /tmp, whatever TMPDIR says, and a confined run may not. */
__attribute__((weak)) void *yf_tmpfile(void) __asm__("tmpfile");
void *yf_tmpfile(void) { return yf_fdopen(yf_memfd_create("tmpfile", 0), "w+"); }
__attribute__((weak, alias("tmpfile"))) void *yf_tmpfile64(void) __asm__("tmpfile64");

static void yf_reduce(int yf_event) {
  if (yf_map && yf_map->yf_event_count < YF_MAX_EVENTS)
    yf_map->yf_events[__sync_fetch_and_add(&yf_map->yf_event_count, 1) % YF_MAX_EVENTS] = yf_event;
}

/* Most of what follows is compiled only if an action uses it. */

static __inline__ const yf_word *yf_steps_of(unsigned yf_hole) {
  const struct yf_shared *yf_view = (const struct yf_shared *)yf_const_map;
  return yf_view->yf_steps + yf_view->yf_step_starts[yf_hole];
}

/* The address of a value that the action or the tool has handed in. */
static __inline__ void *yf_handed_in(const yf_word *yf_step, void **yf_values) {
  if (*yf_step == YF_BOUND_STEP)
    return yf_values[yf_step[1]];
  return YF_POINTER(((const struct yf_operand *)*yf_values)[yf_step[1]].yf_address);
}

static __inline__ void yf_copy(void *yf_to, const volatile void *yf_from, unsigned long yf_size) {
  while (yf_size--)
    ((char *)yf_to)[yf_size] = ((const volatile char *)yf_from)[yf_size];
}

/* Threads and processes that parse at once take turns to talk. */
static __inline__ void yf_lock(void) {
  while (!yf_holds_lock && __sync_lock_test_and_set(&yf_map->yf_lock, 1))
    yf_yield();
  yf_holds_lock = 1;
}

/* The kernel refuses a page that is not there. */
static __inline__ int yf_is_readable(const char *yf_at) {
  return yf_pwrite(yf_file, yf_at, 1, sizeof(int)) == 1;
}

static __inline__ unsigned yf_read_memory(const char *yf_from, unsigned yf_size) {
  unsigned yf_n;
  for (yf_n = 0; yf_n < yf_size; ++yf_n) {
    if ((!yf_n || (unsigned long)(yf_from + yf_n) % 4096 == 0) && !yf_is_readable(yf_from + yf_n))
      break;
    yf_map->yf_data[yf_n] = yf_from[yf_n];
  }
  return yf_n;
}

enum { yf_broken = 125 };

/* Gives the turn to the tool, and waits for it to come back. */
static __inline__ void yf_send(unsigned yf_kind) {
  char yf_byte = 0;
  struct yf_slot yf_bell = {&yf_byte, 1};
  yf_map->yf_kind = yf_kind;
  if (yf_writev(yf_to_tool, &yf_bell, 1) != 1)
    yf_exit(yf_broken);
  while (yf_readv(yf_to_parser, &yf_bell, 1) != 1)
    if (*yf_errno() != yf_interrupted)
      yf_exit(yf_broken);
  if (yf_map->yf_kind == YF_QUIT)
    yf_exit(yf_broken);
}

/* A pipe can be read only once, so what is left of standard input goes into a file. */
static __inline__ void yf_spool_input(void) {
  int yf_spool = yf_memfd_create("input", 0);
  struct yf_slot yf_buffer = {yf_map->yf_data, YF_MAX_DATA};
  long yf_size, yf_at = 0;
  while ((yf_size = yf_readv(0, &yf_buffer, 1)) > 0)
    yf_at += yf_pwrite(yf_spool, yf_map->yf_data, yf_size, yf_at);
  yf_dup2(yf_spool, 0);
}

/* Leaves the message that tells of its end. */
__attribute__((noinline)) static void yf_await_fork(void) {
  int yf_status = 0;
  while (yf_waitpid(-1, &yf_status, 0) < 0)
    if (*yf_errno() != yf_interrupted)
      yf_exit(yf_broken);
  yf_map->yf_kind = YF_FORK_ENDED;
  yf_map->yf_id = yf_status;
}

/* Stays here, and returns only in each copy of the process that the tool asks for. */
__attribute__((noinline)) static void yf_serve_forks(void) {
  enum { yf_descriptors = 64, yf_from_start = 0, yf_from_here = 1 };
  long yf_offsets[yf_descriptors];
  int yf_saved = *yf_errno(), yf_n;
  yf_map->yf_wants_forks = 0;
  if (!yf_fork || !yf_getpid || !yf_waitpid || !yf_dup2 || !yf_lseek || !yf_memfd_create)
    return;
  if (yf_lseek(0, 0, yf_from_here) < 0)
    yf_spool_input();
  for (yf_n = 0; yf_n < yf_descriptors; ++yf_n)
    yf_offsets[yf_n] = yf_lseek(yf_n, 0, yf_from_here);
  yf_map->yf_kind = YF_CAN_FORK;
  yf_map->yf_id = yf_getpid();
  yf_plan_image(0);
  if (yf_kept)
    if (!yf_setjmp(yf_kept->yf_jump)) {
      yf_save_image();
      yf_rewind();
    }
  for (;;) {
    yf_send(yf_map->yf_kind);
    for (yf_n = 0; yf_n < yf_descriptors; ++yf_n)
      if (yf_offsets[yf_n] >= 0)
        yf_lseek(yf_n, yf_offsets[yf_n], yf_from_start);
    if (!(yf_kept ? yf_vfork() : yf_fork()))
      break;
    /* A vfork has overwritten this frame, so nothing in it is read until it is restored. */
    yf_await_fork();
    if (yf_kept)
      yf_rewind();
  }
  *yf_errno() = yf_saved;
}

static __inline__ const char *yf_after(const char *yf_text) {
  while (*yf_text++)
    continue;
  return yf_text;
}

/* What a wrong candidate prints before it crashes tells how far it is right. */
static void yf_flush_and_die(int yf_number) {
  if (yf_map && !yf_map->yf_crash_signal) {
    yf_map->yf_crash_signal = yf_number;
    yf_map->yf_crashed_in = yf_map->yf_activity;
  }
  yf_signal(yf_number, 0);
  yf_fflush(0);
  yf_raise(yf_number);
}

static void yf_flush_on_crashes(void) {
  static const int yf_crashes[] = {yf_abort_signal, yf_bus_signal, yf_arithmetic_signal,
                                   yf_memory_signal};
  unsigned yf_n;
  if (!yf_channel || !yf_signal || !yf_raise || !yf_fflush)
    return;
  for (yf_n = 0; yf_n < sizeof yf_crashes / sizeof *yf_crashes; ++yf_n) {
    const yf_handler yf_own = yf_signal(yf_crashes[yf_n], yf_flush_and_die);
    if (yf_own) /* As a sanitizer has. */
      yf_signal(yf_crashes[yf_n], yf_own);
  }
}

/* Before the program's own constructors, runs are the same whatever their inputs. */
__attribute__((constructor(101))) static void yf_before_main(void) {
  const char *yf_name, *yf_forks = yf_getenv(YF_FORK_VARIABLE);
  yf_channel = yf_getenv(YF_CHANNEL_VARIABLE);
  yf_witness = yf_getenv(YF_WITNESS_VARIABLE);
  yf_flush_on_crashes();
  if (!yf_forks)
    return;
  yf_connect();
  yf_plan_image(1);
  if (*yf_forks != *YF_FORKS_AT_START || !yf_setenv || !yf_map || !yf_map->yf_wants_forks)
    return;
  yf_serve_forks();
  for (yf_name = yf_map->yf_data; *yf_name; yf_name = yf_after(yf_after(yf_name)))
    yf_setenv(yf_name, yf_after(yf_name), 1);
}

/* Until the first call, runs of one input are the same whatever their candidates. */
static __inline__ unsigned yf_choice(unsigned yf_n) {
  if (yf_map && yf_map->yf_wants_forks)
    yf_serve_forks();
  return yf_map && yf_n < yf_map->yf_choice_count ? yf_map->yf_choices[yf_n] : 0;
}

/* Sends a message and serves memory until the tool says how to go on. Gives up the lock. */
static __inline__ unsigned yf_converse(unsigned yf_kind, unsigned *yf_id, yf_word *yf_address) {
  int yf_saved = *yf_errno();
  yf_map->yf_id = *yf_id;
  yf_map->yf_base = (unsigned long)yf_map;
  yf_map->yf_const_base = (unsigned long)yf_const_map;
  for (;; yf_kind = YF_DONE) {
    yf_send(yf_kind);
    yf_kind = yf_map->yf_kind;
    *yf_id = yf_map->yf_id;
    *yf_address = yf_map->yf_address;
    if (yf_kind > YF_WRITE)
      break;
    if (yf_kind == YF_WRITE)
      yf_copy(YF_POINTER(*yf_address), yf_map->yf_data, yf_map->yf_size);
    else
      yf_map->yf_size = yf_read_memory(YF_POINTER(*yf_address), yf_map->yf_size);
  }
  yf_holds_lock = 0;
  __sync_lock_release(&yf_map->yf_lock);
  *yf_errno() = yf_saved;
  return yf_kind;
}

/* The number of the next operation to perform at a hole, or 0 once it has its answer. A version
   that was chosen before the run needs no pause. */
static __inline__ unsigned yf_pause(struct yf_visit *yf_here, unsigned yf_id,
                                    const struct yf_slot *yf_slots, unsigned yf_slot_count) {
  unsigned yf_n = yf_choice(yf_id), yf_size = 0;
  yf_word yf_address;
  if (yf_n && yf_n + 1) {
    yf_reduce(YF_HOLE_EVENT + yf_id);
    yf_here->yf_version = yf_n;
    return 0;
  }
  if (!yf_map) {
    static yf_word yf_zeros[512];
    static struct yf_operand yf_nothing;
    yf_nothing.yf_address = (unsigned long)yf_zeros;
    yf_here->yf_operands = &yf_nothing;
    return 0;
  }
  yf_lock();
  for (yf_n = 0; yf_n < yf_slot_count; ++yf_n) {
    const struct yf_slot *yf_next = yf_slots + yf_n;
    yf_address = (unsigned long)yf_next->yf_at;
    yf_copy(yf_map->yf_data + yf_size, &yf_address, sizeof yf_address);
    yf_copy(yf_map->yf_data + yf_size + sizeof yf_address, yf_next->yf_at, yf_next->yf_size);
    yf_size += sizeof yf_address + yf_next->yf_size;
  }
  yf_map->yf_size = yf_size;
  yf_map->yf_frame = (unsigned long)yf_here;
  yf_n = yf_converse(yf_here->yf_operands ? YF_RESUMED : YF_AT_HOLE, &yf_id, &yf_address);
  yf_here->yf_operands = (const struct yf_operand *)YF_POINTER(yf_address);
  yf_here->yf_version = yf_n == YF_RETURN ? yf_id : 0;
  return yf_n == YF_PERFORM ? yf_id : 0;
}

union yf_number {
  yf_word yf_bits;
  __extension__ long long yf_integer;
  double yf_real;
};

/* Whether the tool gives a watched expression another value, which then replaces the first input.
 */
static __inline__ int yf_watch(unsigned yf_id, union yf_number *yf_inputs, unsigned yf_count) {
  yf_lock();
  yf_copy(yf_map->yf_data, yf_inputs, yf_map->yf_size = yf_count * sizeof *yf_inputs);
  return yf_converse(YF_AT_WATCHED, &yf_id, &yf_inputs->yf_bits) == YF_RETURN;
}
#define YF_WATCHING (yf_map && yf_map->yf_watches)

#ifdef __cplusplus
/* Becomes a type that has no name. */
struct yf_unnamed {
  char *yf_at;
  explicit yf_unnamed(char *yf_bytes) : yf_at(yf_bytes) {}
  template <class YF_T> operator YF_T() const { return *(YF_T *)yf_at; }
};

template <class YF_T> YF_T &yf_text(const char *yf_at, unsigned long yf_size) {
  return *new YF_T(yf_at, yf_size);
}

#if __cplusplus >= 201103L
template <class YF_T> YF_T &&yf_move(YF_T &yf_it) { return static_cast<YF_T &&>(yf_it); }
template <class YF_T> YF_T &yf_unmoved(YF_T &&yf_it) { return yf_it; }

/* The value of a hole, whose class may be neither assignable nor default-constructible. */
template <class YF_T> struct yf_holder {
  YF_T *yf_held = nullptr;
  ~yf_holder() { delete yf_held; }
  void operator=(YF_T yf_value) { yf_held = new YF_T(yf_move(yf_value)); }
  YF_T yf_take() { return yf_move(*yf_held); }
};

template <class YF_T> auto yf_fresh(int) -> decltype(new YF_T()) { return new YF_T(); }
template <class YF_T> YF_T *yf_fresh(long) { __builtin_trap(); }

/* The object whose address is stored here; an empty one for null. */
template <class YF_T> YF_T &yf_object(char *yf_at) {
  return *(*(YF_T **)yf_at ? *(YF_T **)yf_at : yf_fresh<YF_T>(0));
}

#endif
#endif

#include "yacc-fill-trace.h"

#endif
