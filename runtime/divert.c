/* Preloaded into a project's build that calls its tools past the shims on PATH. It sends each
   compiler, and Bison, to its shim, which takes this library out of the environment again.

   It is compiled with SHIMS, their directory, and COMPILERS, a pattern for those names. */
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

__attribute__((constructor)) static void divert(int count, char **words) {
  const char *name, *shim = NULL;
  regex_t compilers;
  if (count < 1 || regcomp(&compilers, COMPILERS, REG_EXTENDED | REG_NOSUB) != 0)
    return;
  name = strrchr(words[0], '/') ? strrchr(words[0], '/') + 1 : words[0];
  if (strcmp(name, "bison") == 0)
    shim = SHIMS "/diverted/bison";
  else if (regexec(&compilers, name, 0, NULL, 0) == 0)
    shim = SHIMS "/diverted/compiler";
  regfree(&compilers);
  if (shim && setenv("YACC_FILL_PROGRAM", words[0], 1) == 0)
    execv(shim, words);
}
