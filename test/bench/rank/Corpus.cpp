#include "Corpus.h"

#include "builder/Generators.h"
#include "builder/Paths.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::rank {
namespace {

class GeneratingBuilder : public builder::Builder {
public:
  GeneratingBuilder(Job &job, Grammar grammar, bool isCxx, builder::Words flags,
                    builder::Words bisonFlags)
      : job(job), grammar(std::move(grammar)), isCxx(isCxx), flags(std::move(flags)),
        bisonFlags(std::move(bisonFlags)) {}

  builder::TranslationUnit generate(const std::string &text) override {
    builder::BisonCall call{bisonCommand(), job.makeDirectory("bison")};
    call.command.emplace_back("-d");
    const SourceFile parser = builder::runBison(job, grammar, text, call);
    const std::string path = call.directory + "/" + parser.path;
    builder::TranslationUnit unit{path, path, parser.text, builder::meaningfulFlags(flags, {}),
                                  isCxx};
    builder::append(unit.flags, {"-I", builder::realPath(directoryOf(grammar.file->path)), "-I",
                                 call.directory});
    return unit;
  }
  std::unique_ptr<builder::Executable> buildInstrumented(const std::string &,
                                                         const std::string &) override {
    return nullptr;
  }
  std::unique_ptr<builder::Executable> buildWithHook(const std::string &, const std::string &,
                                                     const builder::CompileHook &) override {
    return nullptr;
  }
  std::unique_ptr<builder::Executable> buildStock(const std::string &) override { return nullptr; }
  builder::Words lexerSources() override { return {}; }
  bool setConfined(bool) override { return false; }
  const Grammar &originalGrammar() const override { return grammar; }
  builder::Words bisonCommand() override {
    builder::Words command = requireTool(Tool::Bison);
    builder::append(command, builder::confineBisonFlags(bisonFlags, {}));
    return command;
  }

private:
  Job &job;
  const Grammar grammar;
  const bool isCxx;
  const builder::Words flags, bisonFlags;
};

Project readProject(Job &job, llvm::StringRef line) {
  llvm::SmallVector<llvm::StringRef> fields;
  line.split(fields, '\t');
  fields.resize(4);
  const std::string path = fields[0].str();
  const builder::Words bisonFlags = splitWords(fields[3]);
  const Grammar grammar = readGrammar(job, readFile(path), bisonFlags, false);
  GeneratingBuilder builder(job, grammar, fields[1] == "c++", splitWords(fields[2]), bisonFlags);
  Project project{builder::baseName(directoryOf(path)) + "/" + builder::baseName(path),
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
