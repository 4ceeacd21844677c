#include "build/SourceBuild.h"

#include "build/BisonSplice.h"
#include "build/BuildFailure.h"
#include "build/DefaultFunctions.h"
#include "build/Generators.h"
#include "build/Toolchain.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/StringExtras.h>

#include <future>

namespace yf::build {
namespace {

using llvm::StringRef;

/// One run of Bison.
struct Generation {
  std::string directory;
  SourceFile parser;
  std::string interface; ///< All that other units can see: the headers, without #line.
};

/// The objects that do not hold the parser, compiled in the background.
struct BackgroundObjects {
  std::string interface;
  std::atomic<size_t> nextUnit{0};
  std::atomic<bool> isAbandoned{false};
  std::vector<std::promise<std::string>> promises; ///< By unit: its object, or nothing.
  std::vector<std::shared_future<std::string>> objects;
  std::function<void()> work; ///< Compiles units until none is left. For any thread.
  std::vector<std::future<void>> workers;

  ~BackgroundObjects() { isAbandoned = true; }
};

std::string withoutLineDirectives(const std::string &text) {
  std::string rest;
  for (const StringRef line : llvm::split(text, '\n'))
    if (!startsWith(line, "#line "))
      rest.append(line).push_back('\n');
  return rest;
}

bool linksLibraries(const SourceSet &sources, const BuildOptions &options) {
  return !sources.linkInputs.empty() || llvm::any_of(options.ldflags, [](const std::string &flag) {
    return (kindOf(flag) == FileKind::Linkable || startsWith(flag, "-l")) && flag != "-lm" &&
           !holdsOnlyDefaults(flag);
  });
}

class DirectBuild : public SourceBuild {
public:
  DirectBuild(Job &job, const Grammar &grammar, BuildOptions given, bool isCxx)
      : job(job), grammar(grammar), options(std::move(given)), toolchain(job, options),
        sources(collectSources(grammar, options, isCxx)),
        defaults(grammar, sources, linksLibraries(sources, options)),
        lexerDirectory(job.makeDirectory("flex")) {
    userPaths.add(lexerDirectory, "");
    if (sources.hasStaleFiles)
      mirrorSources();
    lexers = std::async(std::launch::async, [this] { generateLexers(); });
  }

  TranslationUnit generate(const std::string &text) override {
    const size_t holder = parserHolder();
    if (!standard.valid())
      standard = std::async(std::launch::async, &Toolchain::standard, &toolchain,
                            sources.units[holder].isCxx);
    const Generation generation = runGenerators(text, {});
    TranslationUnit unit;
    unit.mainPath = absolutePath(sourceOf(holder, generation));
    unit.parserPath = generation.directory + "/" + generation.parser.path;
    unit.parserText = generation.parser.text;
    unit.isCxx = sources.units[holder].isCxx;
    unit.flags = searchFlags(generation.directory);
    append(unit.flags, meaningfulFlags(requireTool(unit.isCxx ? Tool::Cxx : Tool::Cc), {}));
    append(unit.flags, flagsForLanguage(meaningfulFlags(options.cflags, {}), unit.isCxx));
    append(unit.flags, standard.get());
    unit.userPaths = pathsFor(generation.directory);
    return unit;
  }

  bool compiles(const std::string &text) override {
    const Generation generation = runGenerators(text, {});
    writeParser(generation);
    return runCompile(job, describe(parserHolder(), generation, {"-fsyntax-only"})).succeeded();
  }

  void build(const std::string &text, const Environment &tracing, const CompileHook &hook,
             const std::string &program) override {
    const Generation generation = runGenerators(text, tracing);
    const Words parserFlags = tracing.empty() ? Words() : Words{"-w", "-O0"};
    ProcessResult result = compileAndLink(generation, parserFlags, hook, program);
    if (!result.succeeded() && defaults.addUndefined(result.errors))
      result = compileAndLink(generation, parserFlags, hook, program);
    if (!result.succeeded())
      throw linkFailure(result, generation);
  }

  const SourceSet &sourceSet() const override { return sources; }

private:
  /// A compiler looks beside the including file first, so stale files can be hidden only by
  /// compiling from a tree of links that lacks them.
  void mirrorSources() {
    mirror = job.makeDirectory("sources");
    for (const Unit &unit : sources.units) {
      const std::string directory = directoryOf(unit.file->path);
      makeSymlink(realPath(unit.file->path), mirrored(unit.file->path));
      userPaths.add(mirror + realPath(directory), directory == "." ? "" : directory);
    }
    for (const auto &header : sources.headers)
      makeSymlink(header.first, mirror + header.first);
    for (const std::string &directory : sources.searchPath)
      makeDirectories(mirror + directory);
    for (const std::string &top : listDirectory(mirror))
      userPaths.add(top, "/" + baseName(top));
  }

  std::string mirrored(const std::string &path) const {
    return mirror.empty() ? path : mirror + realPath(directoryOf(path)) + "/" + baseName(path);
  }

  std::string lexerFile(size_t unit, bool isHeader) const {
    return lexerDirectory + "/yf-lexer" + std::to_string(unit) + (isHeader ? ".h" : ".c");
  }

  void generateLexers() const {
    for (size_t i = 0; i < sources.units.size(); ++i)
      if (const Unit &unit = sources.units[i]; unit.kind == FileKind::Flex)
        runFlex(job, *unit.file, unit.flexFlags, lexerFile(i, false),
                unit.needsHeader ? lexerFile(i, true) : "");
  }

  /// Deep enough that an include such as "../gen/parser.h" stays inside.
  std::string makeOutputDirectory() const {
    size_t depth = 0;
    for (const GeneratedInclude &include : sources.generated)
      depth = std::max(depth, StringRef(include.name).count("../"));
    std::string directory = job.makeDirectory("bison");
    for (; depth > 0; --depth)
      directory += "/in";
    makeDirectories(directory);
    return directory;
  }

  /// The grammar's own %header wins over a flag.
  std::string parserHeader() const {
    if (const std::string name = plainSetting(grammar, {"header", "defines"}); !name.empty())
      return baseName(name);
    for (const GeneratedInclude &include : sources.generated)
      if (include.unit == 0 && include.isHeader)
        return baseName(include.name);
    return {};
  }

  Generation runGenerators(const std::string &text, const Environment &environment) {
    BisonCall call{requireTool(Tool::Bison), makeOutputDirectory(), environment};
    append(call.command, confineBisonFlags(options.bisonFlags, {}));
    const std::string header = parserHeader();
    if (!header.empty())
      call.command.push_back("--defines=" + header);
    Generation generation{call.directory, splicer.run(job, grammar, text, call)};
    for (const std::string &path : listDirectory(call.directory))
      if (kindOf(path) == FileKind::Header || baseName(path) == header)
        generation.interface += withoutLineDirectives(readFile(path)->text);
    lexers.get();
    for (const GeneratedInclude &include : sources.generated) {
      const std::string &output = include.isHeader ? header : generation.parser.path;
      if (include.name[0] != '/')
        makeSymlink(include.unit == 0 ? call.directory + "/" + output
                                      : lexerFile(include.unit, include.isHeader),
                    absolutePath(call.directory + "/" + include.name));
    }
    if (!background || background->interface != generation.interface)
      startBackgroundObjects(generation);
    return generation;
  }

  Words searchFlags(const std::string &generated) const {
    Words flags{"-iquote", generated, "-I", generated};
    if (!mirror.empty())
      for (const std::string &directory : sources.searchPath)
        append(flags, {"-iquote", mirror + directory});
    for (const std::string &directory : sources.searchPath)
      append(flags, {"-iquote", directory});
    const Words given = includeDirectories(options.cflags);
    for (const std::string &directory : sources.angledPath)
      if (!llvm::is_contained(given, directory))
        append(flags, {"-I", directory});
    return flags;
  }

  PathMap pathsFor(const std::string &generated) const {
    PathMap paths = userPaths;
    paths.add(generated, "");
    for (const std::string &directory : listDirectory(job.scratch()))
      paths.add(directory, "");
    return paths;
  }

  size_t parserHolder() const {
    return llvm::find_if(sources.units, [](const Unit &unit) { return unit.holdsParser; }) -
           sources.units.begin();
  }

  std::string sourceOf(size_t index, const Generation &generation) const {
    const Unit &unit = sources.units[index];
    if (index == 0)
      return generation.directory + "/" + generation.parser.path;
    return unit.kind == FileKind::Flex ? lexerFile(index, false) : mirrored(unit.file->path);
  }

  ParserCompile describe(size_t index, const Generation &generation, const Words &lastFlags) const {
    const Unit &unit = sources.units[index];
    const std::string source = sourceOf(index, generation);
    ParserCompile compile =
        toolchain.describeCompile(unit.isCxx, searchFlags(generation.directory), lastFlags);
    compile.source = source[0] == '-' ? "./" + source : source;
    compile.parserPath = sourceOf(0, generation);
    compile.output = job.makeDirectory("object") + "/" + stemOf(unit.file->path) + ".o";
    return compile;
  }

  /// Returns the object's path.
  std::string compile(size_t index, const Generation &generation, const Words &lastFlags,
                      const CompileHook &hook = {}) const {
    const ParserCompile described = describe(index, generation, lastFlags);
    const ProcessResult result = hook ? hook(described) : runCompile(job, described);
    if (!result.succeeded())
      throw stepFailure("cannot compile " + sources.units[index].file->path, result,
                        pathsFor(generation.directory));
    return described.output;
  }

  void startBackgroundObjects(const Generation &generation) {
    background = std::make_unique<BackgroundObjects>();
    background->interface = generation.interface;
    background->promises.resize(sources.units.size());
    for (auto &promise : background->promises)
      background->objects.push_back(promise.get_future());
    background->work = [this, generation, &state = *background] {
      for (size_t i; !state.isAbandoned && (i = state.nextUnit++) < sources.units.size();) {
        const Unit &unit = sources.units[i];
        try {
          state.promises[i].set_value(
              unit.isIncluded || unit.holdsParser ? "" : compile(i, generation, {}));
        } catch (...) {
          state.promises[i].set_exception(std::current_exception());
        }
      }
    };
    // The calling thread is busy with the parser, and joins in afterwards.
    const size_t count = std::min<size_t>(job.options.threads, sources.units.size());
    for (size_t i = 1; i < count; ++i)
      background->workers.push_back(std::async(std::launch::async, background->work));
  }

  void writeParser(const Generation &generation) const {
    const std::string &text = generation.parser.text;
    writeFile(sourceOf(0, generation), defaults.declarations(text) + text + defaults.code(text));
  }

  ProcessResult compileAndLink(const Generation &generation, const Words &parserFlags,
                               const CompileHook &hook, const std::string &program) {
    writeParser(generation);
    Words inputs{compile(parserHolder(), generation, parserFlags, hook)};
    background->work();
    for (const auto &object : background->objects)
      if (!object.get().empty())
        inputs.push_back(object.get());
    append(inputs, sources.linkInputs);
    const bool hasCxx = llvm::any_of(sources.units, [](const Unit &unit) { return unit.isCxx; });
    return toolchain.link(inputs, hasCxx, program);
  }

  LinkFailure linkFailure(const ProcessResult &result, const Generation &generation) const {
    const std::string summary = "cannot link the program";
    const Words undefined = undefinedSymbols(result);
    LinkFailure failure(
        undefined.empty() ? stepFailure(summary, result, pathsFor(generation.directory)).diagnostics
                          : Diagnostics{error({}, summary + ": " + describeUndefined(undefined))},
        undefined);
    const auto advise = [&](const std::string &text) {
      failure.diagnostics.push_back(note({}, text));
    };
    if (isUndefined(result.errors, sources.prefix + "lex"))
      advise("nothing defines the lexer; list its Flex, C or C++ file after the grammar");
    else if (isUndefined(result.errors, "main"))
      advise("the default main cannot call this parser; list the file that defines main after the "
             "grammar");
    else if (!undefined.empty())
      advise("list the program's other sources after the grammar, name libraries with --ldflags, "
             "or use --build");
    return failure;
  }

  Job &job;
  const Grammar &grammar;
  const BuildOptions options;
  const Toolchain toolchain;
  const SourceSet sources;
  DefaultFunctions defaults;
  const std::string lexerDirectory;
  std::string mirror; ///< Empty if the sources are compiled where they are.
  PathMap userPaths;
  BisonSplicer splicer;
  // Last, so that their threads end before the members that they read.
  std::shared_future<void> lexers;
  std::shared_future<Words> standard;
  std::unique_ptr<BackgroundObjects> background;
};

} // namespace

std::unique_ptr<SourceBuild> makeSourceBuild(Job &job, const Grammar &grammar,
                                             const BuildOptions &options, bool isCxx) {
  return std::make_unique<DirectBuild>(job, grammar, options, isCxx);
}

} // namespace yf::build
