#include "build/CompiledHeaders.h"

#include "build/CandidateText.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::build {
namespace {

using llvm::StringRef;

/// To precompile headers takes about as long as to parse them so many times.
constexpr unsigned usesBeforeCompiling = 3;
/// Fewer bytes than this are parsed as fast as they are loaded.
constexpr size_t leastHeaders = 300'000;

struct Headers {
  size_t end = 0;    ///< Of the last one that the main file includes before the actions.
  uint64_t hash = 0; ///< Without the line markers, which name scratch directories.
};

Headers findHeaders(std::string_view text) {
  Headers found;
  llvm::hash_code hash = 0;
  int depth = 0;
  for (const StringRef line : splitLines(text.substr(0, text.find(startOfActions)))) {
    if (!startsWith(line, "# ")) {
      hash = llvm::hash_combine(hash, line);
      continue;
    }
    const StringRef flags = line.rsplit('"').second;
    depth += startsWith(flags, " 1");
    if (startsWith(flags, " 2") && --depth == 0)
      found = {size_t(line.end() + 1 - text.data()), hash};
  }
  return found;
}

} // namespace

void CompiledHeaders::apply(Job &job, std::string &text, Command &command, bool isClang) {
  auto [end, hash] = findHeaders(text);
  if (end < leastHeaders)
    return;
  for (const StringRef flag : command.arguments)
    if (startsWith(flag, "-O"))
      hash = llvm::hash_combine(hash, flag);
  if (std::exchange(key, hash) != hash) {
    uses = 0;
    path.clear();
  }
  if (uses++ == usesBeforeCompiling &&
      !precompile(job, std::string_view(text).substr(0, end), command, isClang))
    path.clear();
  if (!path.empty())
    use(text.erase(0, end), command, isClang);
}

/// It fails if the last header is included inside some declaration, for one.
bool CompiledHeaders::precompile(Job &job, std::string_view headers, const Command &command,
                                 bool isClang) {
  const std::string directory = job.makeDirectory("headers");
  path = directory + "/headers.gch";
  writeFile(directory + "/headers.ii", std::string(headers));
  Command making = command, trying = command;
  append(making.arguments, {"-w", "-x", "c++-header"});
  if (!isClang)
    making.arguments.emplace_back("-fpreprocessed");
  append(making.arguments, {directory + "/headers.ii", "-o", path});
  std::string empty;
  use(empty, trying, isClang);
  writeFile(directory + "/empty.ii", empty);
  append(trying.arguments, {"-fsyntax-only", "-x", "c++-cpp-output", directory + "/empty.ii"});
  const bool isUsable = runProcess(job, making).succeeded() && runProcess(job, trying).succeeded();
  job.log.verbose(isUsable ? "precompiled the headers" : "the headers cannot be precompiled");
  return isUsable;
}

void CompiledHeaders::use(std::string &text, Command &command, bool isClang) const {
  if (isClang)
    append(command.arguments, {"-Xclang", "-include-pch", "-Xclang", path});
  else
    text.insert(0, "#pragma GCC pch_preprocess \"" + path + "\"\n");
}

} // namespace yf::build
