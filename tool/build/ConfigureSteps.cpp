#include "build/ConfigureSteps.h"

#include "build/CodeText.h"
#include "build/CompilerFlags.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::build {
namespace {

/// None if the command has other operators, or anything that needs a real shell to read it.
Words chainedSteps(const std::string &command) {
  Words steps(1);
  char openQuote = 0;
  for (size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (c == '\\' || (openQuote == 0 && c == '`'))
      return {};
    if (openQuote == 0 && command.compare(i, 2, "&&") == 0) {
      steps.emplace_back();
      ++i;
      continue;
    }
    const bool isRedirection = c == '&' && i > 0 && command[i - 1] == '>';
    if (openQuote == 0 && contains(";|&({#\n", c) && !isRedirection &&
        (i == 0 || command[i - 1] != '$'))
      return {};
    if (c == '\'' || c == '"')
      openQuote = openQuote == 0 ? c : openQuote == c ? '\0' : openQuote;
    steps.back() += c;
  }
  return steps;
}

bool startsWithProgram(const std::string &step, const std::string &pattern) {
  const std::string variables = "([A-Za-z_]+=([^ '\"]|'[^']*'|\"[^\"]*\")* +)*";
  return hasMatch("^ *" + variables + "((ba)?sh +)?([^ ]*/)?(" + pattern + ")( |$)", step);
}

bool buildsByRules(const std::string &step) {
  return startsWithProgram(step, "g?make|ninja|cmake +--build|meson +compile");
}

bool setsUp(const std::string &step) {
  return !buildsByRules(step) && !startsWithProgram(step, "cmake +(-E|-P|--install|--workflow)") &&
         startsWithProgram(step, "configure|autoreconf|autoconf|autoheader|automake|aclocal|"
                                 "(autogen|bootstrap)(\\.sh)?|cmake|meson +setup|mkdir");
}

} // namespace

std::string withoutConfigureSteps(const std::string &command) {
  const Words steps = chainedSteps(command);
  const auto build = llvm::find_if(steps, buildsByRules);
  // Any other step might undo the setting up, as rm does, or make something that it reads.
  const auto isKnown = [](const std::string &step) {
    return setsUp(step) || startsWithProgram(step, "cd|export");
  };
  if (build == steps.end() || !std::all_of(steps.begin(), build, isKnown))
    return command;
  Words kept;
  std::remove_copy_if(steps.begin(), build, std::back_inserter(kept), setsUp);
  kept.insert(kept.end(), build, steps.end());
  return llvm::StringRef(llvm::join(kept, "&&")).trim().str();
}

} // namespace yf::build
