#include "build/LinkScreen.h"

#include "build/CandidateText.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <cxxabi.h>
#include <map>
#include <memory>
#include <set>

namespace yf::build {
namespace {

using llvm::StringRef;

std::string demangled(StringRef symbol) {
  const std::unique_ptr<char, void (*)(void *)> name(
      startsWith(symbol, "_Z")
          ? abi::__cxa_demangle(symbol.str().c_str(), nullptr, nullptr, nullptr)
          : nullptr,
      std::free);
  return name ? name.get() : symbol.str();
}

struct Users {
  std::set<size_t> candidates;
  std::set<StringRef> definitions; ///< The functions and tables that use it outside a candidate.
};

/// For each word of the assembly's operands, who uses it.
std::map<StringRef, Users> findUsers(std::string_view assembly) {
  std::map<StringRef, Users> users;
  std::map<unsigned, std::optional<size_t>> files;
  std::optional<size_t> candidate;
  StringRef definition;
  for (const StringRef whole : splitLines(assembly)) {
    StringRef line = whole.ltrim();
    unsigned file = 0;
    if (line.size() == whole.size()) {
      if (!line.empty() && isLetter(line[0])) {
        definition = line.split(':').first;
        candidate.reset();
      }
    } else if (line.consume_front(".file")) {
      if (line = line.ltrim(); !line.consumeInteger(10, file))
        files[file] = candidateNamed(line.rsplit('"').first.rsplit('"').second);
    } else if (line.consume_front(".loc")) {
      if (line = line.ltrim(); !line.consumeInteger(10, file))
        candidate = files[file];
    } else if (!startsWith(line, ".") || startsWith(line, ".quad") || startsWith(line, ".xword")) {
      for (line = line.drop_until(isBlank); !line.empty();) {
        const StringRef gap = line.take_until(isLetterOrDigit);
        const StringRef word = line.drop_front(gap.size()).take_while(isLetterOrDigit);
        line = line.drop_front(gap.size() + word.size());
        if (endsWith(gap, "%"))
          continue; // A register.
        if (candidate)
          users[word].candidates.insert(*candidate);
        else
          users[word].definitions.insert(definition);
      }
    }
  }
  return users;
}

} // namespace

bool screenUndefined(std::string_view assembly, const Words &undefined, Rejections &rejections) {
  const std::map<StringRef, Users> users = findUsers(assembly);
  bool hasRejected = false;
  for (const auto &entry : users) {
    const std::string name = demangled(entry.first);
    if (!llvm::is_contained(undefined, name))
      continue;
    std::set<size_t> needy;
    std::vector<StringRef> tainted{entry.first};
    for (size_t next = 0; next < tainted.size(); ++next) {
      const auto found = users.find(tainted[next]);
      if (found == users.end())
        continue;
      needy.insert(found->second.candidates.begin(), found->second.candidates.end());
      for (const StringRef definition : found->second.definitions)
        if (!llvm::is_contained(tainted, definition))
          tainted.push_back(definition);
    }
    for (const size_t candidate : needy)
      hasRejected =
          rejections.add(candidate, "undefined reference to '" + name + "'") || hasRejected;
  }
  return hasRejected;
}

} // namespace yf::build
