#include "Corpus.h"

#include "build/Generators.h"
#include "build/Paths.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::rank {
namespace {

class GeneratingBuilder : public build::Builder {
public:
  GeneratingBuilder(Job &job, Grammar grammar, bool isCxx, build::Words flags,
                    build::Words bisonFlags)
      : job(job), grammar(std::move(grammar)), isCxx(isCxx), flags(std::move(flags)),
        bisonFlags(std::move(bisonFlags)) {}

  build::TranslationUnit generate(const std::string &text) override {
    build::BisonCall call{bisonCommand(), job.makeDirectory("bison")};
    call.command.emplace_back("-d");
    const SourceFile parser = build::runBison(job, grammar, text, call);
    const std::string path = call.directory + "/" + parser.path;
    build::TranslationUnit unit{path, path, parser.text, build::meaningfulFlags(flags, {}), isCxx};
    build::append(unit.flags,
                  {"-I", build::realPath(directoryOf(grammar.file->path)), "-I", call.directory});
    // The generated header would otherwise widen the project to all that lies beside the scratch.
    unit.userPaths.add(call.directory, build::realPath(directoryOf(grammar.file->path)));
    return unit;
  }
  std::unique_ptr<build::Executable> buildInstrumented(const std::string &,
                                                       const build::CompileHook &) override {
    return nullptr;
  }
  std::unique_ptr<build::Executable> buildStock(const std::string &) override { return nullptr; }
  build::Words lexerSources() override { return {}; }
  bool setConfined(bool) override { return false; }
  const Grammar &originalGrammar() const override { return grammar; }
  build::Words bisonCommand() override {
    build::Words command = requireTool(Tool::Bison);
    build::append(command, build::confineBisonFlags(bisonFlags, {}));
    return command;
  }

private:
  Job &job;
  const Grammar grammar;
  const bool isCxx;
  const build::Words flags, bisonFlags;
};

Project readProject(Job &job, llvm::StringRef line) {
  llvm::SmallVector<llvm::StringRef> fields;
  line.split(fields, '\t');
  fields.resize(4);
  const std::string path = fields[0].str();
  const build::Words bisonFlags = splitWords(fields[3]);
  const Grammar grammar = readGrammar(job, readFile(path), bisonFlags, false);
  GeneratingBuilder builder(job, grammar, fields[1] == "c++", splitWords(fields[2]), bisonFlags);
  Project project{build::baseName(directoryOf(path)) + "/" + build::baseName(path),
                  analysis::analyze(job, grammar, builder, {})};
  project.catalog = std::make_unique<components::Catalog>(*project.sketch);
  project.model = std::make_unique<prior::GrammarModel>(*project.catalog, project.catalog->actions);
  return project;
}

} // namespace

std::vector<Project> readCorpus(Job &job, const std::string &listPath) {
  const SourcePtr list = readFile(listPath);
  const std::vector<std::string_view> lines = splitLines(list->text);
  std::vector<Project> projects(lines.size());
  job.forEach(lines.size(), [&](size_t i) {
    try {
      projects[i] = readProject(job, lines[i]);
    } catch (const Failure &failure) {
      job.checkAlive();
      job.log.report(failure.diagnostics);
    }
  });
  llvm::erase_if(projects, [](const Project &project) { return !project.model; });
  return projects;
}

} // namespace yf::rank
