/* An image of the process's memory, to which it can be rewound.

   Most of a short fork's time goes to page tables. A vfork has none of its own: it runs in its
   parent's memory, with files, signals and limits apart, and the parent then puts that memory back.
   The image lists every mapping, and holds the bytes of those that are private and writable. */
#ifndef YF_IMAGE
#define YF_IMAGE

#include "yacc-fill-system.h"

enum {
  YF_MAX_MAPPINGS = 256,
  YF_MAX_IMAGE = 6 << 20, /* More takes longer to copy than to fork. */
  /* So much of the stack is cleared, so that a run which reads unset memory does not see what an
     earlier one left. */
  YF_CLEARED_STACK = 32 << 10
};

struct yf_mapping {
  char *yf_begin, *yf_end;
  int yf_is_saved;
};

struct yf_image {
  __attribute__((aligned(16))) char yf_jump[1024]; /* A jmp_buf. */
  char *yf_break;
  unsigned long yf_unsaved; /* The size of the mappings whose bytes it does not hold. */
  unsigned yf_count;        /* The last mapping is the stack, from where it was in use. */
  struct yf_mapping yf_mappings[YF_MAX_MAPPINGS];
  char yf_bytes[YF_MAX_IMAGE];
};

static struct yf_image *yf_kept; /* Null if the process cannot be rewound. */

/* Reads a hexadecimal number, and the character after it. */
static char *yf_read_address(const char **yf_text) {
  unsigned long yf_address = 0;
  char yf_digit;
  while ((yf_digit = *(*yf_text)++) >= '0')
    yf_address = 16 * yf_address + (yf_digit > '9' ? yf_digit - 'a' + 10 : yf_digit - '0');
  return (char *)yf_address;
}

/* From lines such as "5000-7000 rw-p ... [stack]". Returns whether the process can be rewound. */
static int yf_list_mappings(struct yf_image *yf_new, const char *yf_text) {
  unsigned long yf_total = 0;
  yf_new->yf_unsaved = yf_new->yf_count = 0;
  while (*yf_text && yf_new->yf_count < YF_MAX_MAPPINGS) {
    struct yf_mapping *yf_next = yf_new->yf_mappings + yf_new->yf_count++;
    yf_next->yf_begin = yf_read_address(&yf_text);
    yf_next->yf_end = yf_read_address(&yf_text);
    yf_next->yf_is_saved = yf_text[1] == 'w' && yf_text[3] == 'p';
    *(yf_next->yf_is_saved ? &yf_total : &yf_new->yf_unsaved) +=
        yf_next->yf_end - yf_next->yf_begin;
    if (yf_total > YF_MAX_IMAGE || (yf_next->yf_is_saved && yf_text[2] == 'x'))
      return 0;
    while (*yf_text++ != '\n')
      continue;
    if (yf_next->yf_begin <= (char *)&yf_total && (char *)&yf_total < yf_next->yf_end)
      return yf_text[-3] == 'k' && yf_text[-2] == ']';
  }
  return 0;
}

/* Sets yf_kept, with no bytes in it yet. It is called before main, and again at the pause. If the
   program has meanwhile mapped something that the image would not hold, as it may its input, then
   a run could unmap that for good, so the process is not rewound. */
static void yf_plan_image(int yf_is_first) {
  /* A shared mapping is never merged with its neighbours, nor saved. */
  struct yf_image *yf_new =
      !yf_is_first ? yf_kept
                   : (struct yf_image *)yf_mmap(0, sizeof *yf_new, yf_readable | yf_writable,
                                                yf_share | yf_anonymous, -1, 0);
  struct yf_slot yf_buffer = {0, YF_MAX_IMAGE / 2};
  unsigned long yf_unsaved;
  long yf_size;
  int yf_maps;
  if (!yf_new || yf_new == (void *)-1 || !yf_vfork || !yf_sbrk || !yf_close)
    return;
  yf_new->yf_break = (char *)yf_sbrk(0);
  yf_maps = yf_openat(yf_cwd, "/proc/self/maps", 0);
  yf_buffer.yf_at = yf_new->yf_bytes;
  while ((yf_size = yf_readv(yf_maps, &yf_buffer, 1)) > 0) {
    yf_buffer.yf_at = (const volatile char *)yf_buffer.yf_at + yf_size;
    yf_buffer.yf_size -= yf_size;
  }
  yf_close(yf_maps);
  yf_unsaved = yf_new->yf_unsaved;
  yf_kept = yf_list_mappings(yf_new, yf_new->yf_bytes) &&
                    (yf_is_first || yf_new->yf_unsaved == yf_unsaved)
                ? yf_new
                : 0;
}

/* The callers' frames are saved too. */
__attribute__((noinline)) static void yf_save_image(void) {
  struct yf_mapping *yf_each = yf_kept->yf_mappings, *yf_stack = yf_each + yf_kept->yf_count - 1;
  char *yf_bytes = yf_kept->yf_bytes;
  yf_stack->yf_begin = (char *)__builtin_frame_address(0);
  for (; yf_each <= yf_stack; ++yf_each)
    if (yf_each->yf_is_saved) {
      __builtin_memcpy(yf_bytes, yf_each->yf_begin, yf_each->yf_end - yf_each->yf_begin);
      yf_bytes += yf_each->yf_end - yf_each->yf_begin;
    }
  yf_mprotect(yf_kept, sizeof *yf_kept, yf_readable);
}

__attribute__((noinline, noreturn)) static void yf_restore_image(char *yf_cleared) {
  struct yf_image *yf_old = yf_kept;
  struct yf_mapping *yf_each = yf_old->yf_mappings, *yf_stack = yf_each + yf_old->yf_count - 1;
  const char *yf_bytes = yf_old->yf_bytes;
  __builtin_memset(yf_cleared, 0, YF_CLEARED_STACK);
  yf_sbrk(yf_old->yf_break - (char *)yf_sbrk(0));
  for (; yf_each <= yf_stack; ++yf_each) {
    const unsigned long yf_size = yf_each->yf_end - yf_each->yf_begin;
    if (yf_each + 1 < yf_stack && yf_each->yf_end < yf_each[1].yf_begin)
      yf_munmap(yf_each->yf_end, yf_each[1].yf_begin - yf_each->yf_end);
    if (!yf_each->yf_is_saved)
      continue;
    /* To free a large block unmaps it. */
    if (yf_each < yf_stack && yf_mprotect(yf_each->yf_begin, yf_size, yf_readable | yf_writable))
      yf_mmap(yf_each->yf_begin, yf_size, yf_readable | yf_writable,
              yf_private | yf_fixed | yf_anonymous, -1, 0);
    __builtin_memcpy(yf_each->yf_begin, yf_bytes, yf_size);
    yf_bytes += yf_size;
  }
  yf_longjmp(yf_old->yf_jump, 1);
}

/* Goes back to where yf_jump was set. The array keeps the work clear of the stack that it restores.
 */
__attribute__((noinline, noreturn)) static void yf_rewind(void) {
  char yf_cleared[YF_CLEARED_STACK];
  yf_restore_image(yf_cleared);
}

#endif
