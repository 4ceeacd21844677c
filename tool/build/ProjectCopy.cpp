#include "build/ProjectCopy.h"

#include "build/ParserCompile.h"
#include "build/Shims.h"
#include "build/SourceSet.h"
#include "grammar/Template.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>

namespace yf::build {
namespace {

namespace fs = std::filesystem;

bool anyFileIn(const std::string &directory, const std::function<bool(const std::string &)> &test) {
  return llvm::any_of(listDirectory(directory), [&](const std::string &path) {
    return fs::is_directory(fs::symlink_status(path)) ? anyFileIn(path, test)
                                                      : isRegularFile(path) && test(path);
  });
}

} // namespace

ProjectCopy::ProjectCopy(Job &job, SourcePtr file, const std::string &givenRoot)
    : job(job), grammar(std::move(file)),
      root(givenRoot.empty() ? directoryOf(grammar->path) : givenRoot), names{realPath(root)} {
  if (std::error_code ignored; !fs::is_directory(names[0], ignored))
    throw Failure::badInput({}, "--root " + quote(root) + " is not a directory");
  // The shell's name for this directory may lead through a symlink, and build files record that.
  const std::string spelt = absolutePath(fs::path(environmentVariable("PWD")) / root);
  if (spelt != names[0] && realPath(spelt) == names[0])
    names.push_back(spelt);

  const std::string beside = realPath(directoryOf(grammar->path)) + "/" + baseName(grammar->path);
  const std::pair<std::string, std::string> readings[] = {
      {realPath(grammar->path), names[0]},
      {beside, names[0]},
      {absolutePath(grammar->path), absolutePath(root)}};
  for (const auto &[path, top] : readings)
    if (grammarName.empty() && isWithin(path, top))
      grammarName = fs::path(path).lexically_relative(top);
  if (grammarName.empty())
    throw Failure::badInput({}, grammar->path + " lies outside --root " + quote(root));

  const std::string name = baseName(names[0]);
  copy = realPath(job.makeDirectory("build")) + "/" +
         (hasMatch("^[A-Za-z0-9_][-+._A-Za-z0-9]*$", name) ? name : "project");
  renew();
}

void ProjectCopy::renew() {
  removeTree(copy);
  contents = copyTree(job, names, copy);
}

void ProjectCopy::writeGrammar(const std::string &text) const {
  const std::string path = grammarPath();
  writeFile(path, text);
  // A build that does not make it anew must fail, and not go on with the last one.
  if (isTemplate(path))
    removeTree(withoutTemplateSuffix(path));
  // The file system's own clock is coarse, and may not have moved since the last build.
  std::error_code ignored;
  fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
}

void ProjectCopy::writeParser(const std::string &path, const std::string &text,
                              const std::string &grammarText) const {
  const std::string source = grammarPath();
  std::error_code ignored;
  const fs::file_time_type time = fs::last_write_time(source, ignored);
  writeFile(source, grammarText);
  fs::last_write_time(source, time, ignored);
  makeDirectories(directoryOf(path));
  swapIn(path, text, fs::file_time_type::clock::now());
}

std::string ProjectCopy::readInstance(const Words &bisonOperands) const {
  Words paths = bisonOperands;
  paths.push_back(withoutTemplateSuffix(grammarPath()));
  for (const std::string &path : paths)
    if (kindOf(path) == FileKind::Grammar && isRegularFile(path))
      return readGenerated(path);
  return {};
}

bool ProjectCopy::holdsNewParser() const {
  return anyFileIn(copy, [](const std::string &path) {
    return generatorOf(path) == MadeBy::Bison && contains(readFile(path)->text, parserMarker);
  });
}

bool ProjectCopy::holdsGrammar(const std::string &text) const {
  return fileStart(grammarPath(), text.size() + 1) == text;
}

std::string ProjectCopy::userPath(const std::string &relative) const {
  return (fs::path(root) / relative).lexically_normal();
}

PathMap ProjectCopy::userPaths() const {
  PathMap paths;
  paths.add(grammarPath(), grammar->path);
  paths.add(withoutTemplateSuffix(grammarPath()), grammar->path);
  paths.add(copy, root == "." ? "" : llvm::StringRef(root).rtrim('/').str());
  for (const std::string &directory : listDirectory(job.scratch())) {
    paths.add(directory + "/bin", "");
    paths.add(directory, "");
  }
  return paths;
}

std::string ProjectCopy::userFile(const std::string &path) const {
  if (baseName(path) == baseName(withoutTemplateSuffix(grammarName)))
    return grammar->path;
  // A relative path starts at some directory of the build's.
  llvm::StringRef tail = path;
  while (tail.consume_front("../") || tail.consume_front("./")) {
  }
  Words fitting;
  for (const std::string &file : contents.files)
    if (file == tail || endsWith(file, "/" + tail.str()) || userPath(file) == path)
      fitting.push_back(userPath(file));
  return fitting.size() == 1 ? fitting[0] : "";
}

bool ProjectCopy::hasSiblingGrammar() const {
  return llvm::any_of(contents.files, [&](const std::string &file) {
    return kindOf(file) == FileKind::Grammar && directoryOf(file) == directoryOf(grammarName) &&
           file != withoutTemplateSuffix(grammarName) && !endsWith(stemOf(file), ".filled") &&
           !endsWith(stemOf(file), ".lock");
  });
}

Words ProjectCopy::generatedFiles() const {
  Words found;
  for (const std::string &file : contents.files) {
    const std::string name = baseName(file);
    if ((startsWith(name, "y.tab.") ||
         startsWith(name, stemOf(withoutTemplateSuffix(grammarName)) + ".")) &&
        generatorOf(userPath(file)) == MadeBy::Bison)
      found.push_back(userPath(file));
  }
  return found;
}

bool ProjectCopy::mentionsLibm() const {
  return anyFileIn(copy, [](const std::string &path) {
    return hasMatch("[Mm]akefile|^link\\.txt$|\\.(mk|mak|ninja|sh)$", baseName(path)) &&
           namesLibm(readFile(path)->text);
  });
}

Words ProjectCopy::lexerSources(const std::string &prefix) const {
  std::vector<std::pair<int, std::string>> ranked;
  for (const std::string &file : contents.files) {
    const FileKind kind = kindOf(file);
    const int distance = directoryOf(file) == directoryOf(grammarName) ? 0 : 4;
    const std::string path = userPath(file);
    if (kind == FileKind::Flex) {
      ranked.emplace_back(
          distance + (stemOf(file) == stemOf(withoutTemplateSuffix(grammarName)) ? 0 : 1), path);
    } else if ((kind == FileKind::C || kind == FileKind::Cxx) &&
               generatorOf(path) == MadeBy::None) {
      const std::string source = readGenerated(path);
      const auto defines = [&](const std::string &name) {
        return contains(source, name) && CodeText(source).definesFunction(name);
      };
      if (defines("yylex") || defines(prefix + "lex"))
        ranked.emplace_back(distance + 2, path);
    }
  }
  std::sort(ranked.begin(), ranked.end());
  Words paths;
  for (auto &entry : ranked)
    paths.push_back(std::move(entry.second));
  return paths;
}

bool namesLibm(std::string_view text) {
  return contains(text, "-lm") && hasMatch("^([^#]*[ \t=\"'])?-lm([^-+_A-Za-z0-9]|$)", text);
}

} // namespace yf::build
