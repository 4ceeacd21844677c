/* What the runtime needs of the C library, under names of its own. */
#ifndef YF_SYSTEM
#define YF_SYSTEM

/* A grammar may well define its own open, read or write; these it will not. */
#ifdef __cplusplus
extern "C" {
#endif
char *yf_getenv(const char *) __asm__("getenv");
int yf_openat(int, const char *, int, ...) __asm__("openat");
void *yf_mmap(void *, unsigned long, int, int, int, long) __asm__("mmap");
void *yf_shmat(int, const void *, int) __asm__("shmat");
int yf_mkdirat(int, const char *, unsigned) __asm__("mkdirat");
void *yf_fdopen(int, const char *) __asm__("fdopen");
long yf_readv(int, const void *, int) __asm__("readv");
long yf_writev(int, const void *, int) __asm__("writev");
long yf_pwrite(int, const void *, unsigned long, long) __asm__("pwrite");
int yf_yield(void) __asm__("sched_yield");
int *yf_errno(void) __asm__("__errno_location");
void yf_exit(int) __asm__("_exit");
/* A program that lacks these is never forked. */
int yf_fork(void) __asm__("__fork") __attribute__((weak));
int yf_getpid(void) __asm__("__getpid") __attribute__((weak));
int yf_waitpid(int, int *, int) __asm__("__waitpid") __attribute__((weak));
int yf_dup2(int, int) __asm__("__dup2") __attribute__((weak));
long yf_lseek(int, long, int) __asm__("__lseek") __attribute__((weak));
int yf_memfd_create(const char *, unsigned) __asm__("memfd_create") __attribute__((weak));
int yf_setenv(const char *, const char *, int) __asm__("setenv") __attribute__((weak));
/* One that lacks these loses what it has not flushed when it crashes. */
typedef void (*yf_handler)(int);
yf_handler yf_signal(int, yf_handler) __asm__("bsd_signal") __attribute__((weak));
int yf_raise(int) __asm__("gsignal") __attribute__((weak));
int yf_fflush(void *) __asm__("fflush_unlocked") __attribute__((weak));
/* One that lacks these is never rewound. */
int yf_vfork(void) __asm__("__vfork") __attribute__((weak, returns_twice));
void *yf_sbrk(long) __asm__("__sbrk") __attribute__((weak));
int yf_close(int) __asm__("__close") __attribute__((weak));
int yf_munmap(void *, unsigned long) __asm__("munmap");
int yf_mprotect(void *, unsigned long, int) __asm__("mprotect");
int yf_setjmp(void *) __asm__("_setjmp") __attribute__((returns_twice));
void yf_longjmp(void *, int) __asm__("_longjmp") __attribute__((noreturn));
#ifdef __cplusplus
}
#endif

/* Has the layout of struct iovec. */
struct yf_slot {
  const volatile void *yf_at;
  unsigned long yf_size;
};

enum {
  yf_cwd = -100,
  yf_read_write = 2,
  yf_readable = 1,
  yf_writable = 2,
  yf_share = 1,
  yf_private = 2,
  yf_fixed = 0x10,
  yf_anonymous = 0x20,
  yf_attach_const = 010000,
  yf_interrupted = 4,
  yf_abort_signal = 6,
  yf_bus_signal = 7,
  yf_arithmetic_signal = 8,
  yf_memory_signal = 11
};

#endif
