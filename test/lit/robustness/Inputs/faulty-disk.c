/* Preloaded into a program, makes writes to files under FAULTY_DIRECTORY go wrong. With FAULT=full
   they fail for lack of space. With FAULT=kill the process dies halfway through the first one that
   holds the text FAULTY_TEXT. */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is_faulty(int descriptor) {
  const char *directory = getenv("FAULTY_DIRECTORY");
  char link[64], path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, path, sizeof path - 1) > 0 && !strncmp(path, directory, strlen(directory));
}

ssize_t write(int descriptor, const void *bytes, size_t size) {
  if (is_faulty(descriptor)) {
    const char *text = getenv("FAULTY_TEXT");
    if (!strcmp(getenv("FAULT"), "full")) {
      errno = ENOSPC;
      return -1;
    }
    if (memmem(bytes, size, text, strlen(text))) {
      syscall(SYS_write, descriptor, bytes, size / 2);
      raise(SIGKILL);
    }
  }
  return syscall(SYS_write, descriptor, bytes, size);
}
