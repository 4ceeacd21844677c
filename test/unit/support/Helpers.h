// What the tests of the readers and the driver share.
#pragma once

#include "support/Process.h"
#include "support/Random.h"

#include <cstdlib>

namespace yf {

inline SourcePtr sourceOf(std::string path, std::string text) {
  return std::make_shared<SourceFile>(SourceFile{std::move(path), std::move(text)});
}

/// The rendered messages of the Failure that the work throws, or "no failure".
template <class Work> std::string failureOf(Work work) {
  try {
    work();
  } catch (const Failure &failure) {
    std::string text;
    for (const Diagnostic &diagnostic : failure.diagnostics)
      text += render(diagnostic);
    return text;
  }
  return "no failure";
}

inline ProcessResult runShell(Job &job, const std::string &text, Command command = {}) {
  command.arguments = shellCommand(text);
  return runProcess(job, command);
}

/// Few enough for every test run. YACC_FILL_FUZZ_FACTOR multiplies them for a longer search.
inline size_t fuzzRounds(size_t usual) {
  const char *factor = std::getenv("YACC_FILL_FUZZ_FACTOR");
  return factor != nullptr ? usual * std::stoul(factor) : usual;
}

/// The text with a few pieces cut out, repeated, overwritten or taken from the vocabulary.
inline std::string mutate(std::string text, const std::vector<std::string> &vocabulary,
                          Random &random) {
  for (size_t count = 1 + random.below(4); count > 0; --count) {
    const size_t at = random.below(text.size() + 1);
    const size_t kind = random.below(12);
    if (kind < 6)
      text.insert(at, random.pick(vocabulary));
    else if (kind < 8)
      text.erase(at, 1 + random.below(8));
    else if (kind < 10)
      text.insert(at, text.substr(random.below(text.size() + 1), random.below(40)));
    else if (kind == 10)
      text.replace(at, 1, 1, char(random.below(256)));
    else
      text.resize(at);
  }
  return text;
}

} // namespace yf
