#include "build/Paths.h"

#include "grammar/Code.h"
#include "support/Posix.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSwitch.h>
#include <llvm/Support/FileSystem.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace yf::build {
namespace fs = std::filesystem;
namespace {

/// Whether the text ends in a variable or a quotation, as "${dir}", "@top@" and "'a b'" do.
bool endsInValue(std::string_view text) {
  if (text.empty() || contains(")}*%~/", text.back()))
    return !text.empty();
  return text.size() > 1 && llvm::StringRef("\"'`@").contains(text.back()) &&
         (isNameCharacter(text[text.size() - 2]) || endsInValue(text.substr(0, text.size() - 1))) &&
         !(text.size() > 2 && text[text.size() - 3] == '-'); // As in -I"/src".
}

bool isWholePath(std::string_view text, size_t begin, size_t end) {
  const bool followsOption = begin >= 2 && text[begin - 2] == '-' && llvm::isAlpha(text[begin - 1]);
  // After a variable, /src is most likely a folder in it. A long path is more likely the command of
  // a recipe, as after $(Q), and to leave that would let a build reach the user's tree.
  constexpr size_t partsOfLongPath = 3;
  if (text[begin] == '/' && endsInValue(text.substr(0, begin)) &&
      llvm::StringRef(text).slice(begin, end).count('/') < partsOfLongPath)
    return false;
  return (begin == 0 || !isNameCharacter(text[begin - 1]) || followsOption) &&
         (end == text.size() || !isNameCharacter(text[end]));
}

} // namespace

void PathMap::add(std::string from, std::string to) {
  if (!from.empty())
    pairs.emplace_back(std::move(from), std::move(to));
}

std::string PathMap::apply(std::string_view text) const {
  std::vector<size_t> next;
  next.reserve(pairs.size());
  for (const auto &pair : pairs)
    next.push_back(text.find(pair.first));
  std::string result;
  size_t done = 0;
  for (;;) {
    const auto nearest = std::min_element(next.begin(), next.end());
    if (nearest == next.end() || *nearest == std::string_view::npos)
      return result.append(text.substr(done));
    const auto &[from, to] = pairs[nearest - next.begin()];
    const size_t begin = *nearest, end = begin + from.size();
    if (begin >= done && isWholePath(text, begin, end)) {
      const bool hasTail = text.substr(end, 1) == "/";
      result.append(text.substr(done, begin - done)).append(to.empty() && !hasTail ? "." : to);
      done = end + (to.empty() && hasTail ? 1 : 0);
    }
    *nearest = text.find(from, begin + 1);
  }
}

std::string realPath(const std::string &path, const std::string &base) {
  const fs::path whole = fs::absolute(fs::path(base) / path);
  std::error_code problem;
  const fs::path real = fs::weakly_canonical(whole, problem);
  return absolutePath(problem ? whole : real);
}

std::string absolutePath(const std::string &path) {
  const fs::path normal = fs::absolute(path).lexically_normal();
  return normal.has_filename() ? normal : normal.parent_path();
}

std::string baseName(const std::string &path) { return fs::path(path).filename(); }
std::string stemOf(const std::string &path) { return fs::path(path).stem(); }
std::string extensionOf(const std::string &path) { return fs::path(path).extension(); }

bool isWithin(const std::string &path, const std::string &directory) {
  return path == directory || directory == "/" || startsWith(path, directory + "/");
}

bool isRegularFile(const std::string &path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::vector<std::string> listDirectory(const std::string &directory) {
  std::vector<std::string> paths;
  std::error_code problem;
  // The standard library's iterator takes each path apart, which is several times slower.
  for (llvm::sys::fs::directory_iterator entry(directory, problem, false), end;
       !problem && entry != end; entry.increment(problem))
    paths.push_back(entry->path());
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string readGenerated(const std::string &path) {
  return readFile(path, maxGeneratedBytes)->text;
}

std::string fileStart(const std::string &path, size_t size) {
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), std::streamsize(size));
  bytes.resize(size_t(file.gcount()));
  return bytes;
}

void makeDirectories(const std::string &path) {
  std::error_code problem;
  fs::create_directories(path, problem);
  if (problem)
    throw systemFailure("create", path, problem.value());
}

void makeSymlink(const std::string &target, const std::string &link) {
  makeDirectories(directoryOf(link));
  std::error_code problem;
  fs::create_symlink(target, link, problem);
  if (problem && problem != std::errc::file_exists)
    throw systemFailure("create", link, problem.value());
}

FileKind kindOf(const std::string &path) {
  const std::string extension = extensionOf(path);
  return llvm::StringSwitch<FileKind>(extension)
      .Case(".c", FileKind::C)
      .Cases(".cc", ".cpp", ".cxx", ".c++", ".C", ".cp", FileKind::Cxx)
      .Cases(".h", ".hh", ".hpp", ".hxx", ".h++", ".H", FileKind::Header)
      .Cases(".l", ".ll", ".lpp", ".lxx", ".l++", ".lex", ".flex", FileKind::Flex)
      .Cases(".y", ".yy", ".ypp", ".yxx", ".y++", ".yacc", ".bison", FileKind::Grammar)
      .Cases(".o", ".a", ".so", FileKind::Linkable)
      .Default(FileKind::Other);
}

std::string beforeInherited(const std::string &value, const char *variable) {
  const std::string inherited = environmentVariable(variable);
  return inherited.empty() ? value : value + ":" + inherited;
}

} // namespace yf::build
