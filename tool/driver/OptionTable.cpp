#include "driver/OptionTable.h"

#include "driver/Report.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace yf::driver {
namespace {

constexpr unsigned maxThreads = 1024;

[[noreturn]] void reject(const Given &given, const std::string &wanted) {
  throw badCall(given.spelling + " takes " + wanted + ", not " + quote(given.value));
}

const std::string &nonEmpty(const Given &given) {
  if (trim(given.value).empty())
    throw badCall(given.spelling + " needs a value that is not empty");
  return given.value;
}

template <class Number> std::optional<Number> readNumber(std::string_view text) {
  Number number{};
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc() || end != text.data() + text.size() || !std::isfinite(number))
    return std::nullopt;
  return number;
}

double readSeconds(const Given &given) {
  const std::optional<double> seconds = readNumber<double>(given.value);
  if (!seconds || *seconds <= 0)
    reject(given, "a number of seconds above 0");
  return std::min(*seconds, 1e8);
}

unsigned readThreads(const Given &given) {
  const std::optional<unsigned> count = readNumber<unsigned>(given.value);
  if (!count || *count == 0 || *count > maxThreads)
    reject(given, "a whole number from 1 to " + std::to_string(maxThreads));
  return *count;
}

judge::Engine readEngine(const Given &given) {
  for (const judge::Engine engine : {judge::Engine::Auto, judge::Engine::Cvc5, judge::Engine::Enum})
    if (given.value == engineName(engine))
      return engine;
  reject(given, "auto, cvc5 or enum");
}

judge::Strategy readStrategy(const Given &given) {
  if (given.value != "incremental" && given.value != "all-at-once")
    reject(given, "incremental or all-at-once");
  return given.value == "incremental" ? judge::Strategy::Incremental : judge::Strategy::AllAtOnce;
}

std::pair<std::string, std::string> readToken(const Given &given) {
  // The name may be a quoted token such as '=' or "<=".
  const std::string &text = given.value;
  const size_t nameEnd = text.find_first_of("'\"") == 0 ? text.find(text[0], 2) : 1;
  const size_t equals = text.find('=', nameEnd);
  if (equals == std::string::npos || equals + 1 == text.size())
    reject(given, "NAME=TEXT");
  return {text.substr(0, equals), text.substr(equals + 1)};
}

inputs::Variation readVariation(const Given &given) {
  const auto [name, bounds] = llvm::StringRef(given.value).split('=');
  const auto [first, last] = bounds.split("..");
  const std::optional<double> low = readNumber<double>(first);
  const std::optional<double> high = readNumber<double>(last);
  if (!isIdentifier(name) || !low || !high || *low > *high)
    reject(given, "NAME=LO..HI with LO at most HI");
  const bool isReal = first.contains('.') || last.contains('.');
  const auto isWhole = [](double bound) {
    return bound == std::trunc(bound) && std::fabs(bound) <= 0x1p53;
  };
  if (!isReal && !(isWhole(*low) && isWhole(*high)))
    reject(given, "integers of at most 53 bits, or bounds with a point");
  return {name.str(), *low, *high, isReal};
}

void addNames(std::vector<std::string> &names, const Given &given) {
  for (llvm::StringRef rest = nonEmpty(given); !rest.empty(); rest = rest.split(',').second) {
    const std::string name = rest.split(',').first.trim().str();
    if (!name.empty() && !llvm::is_contained(names, name))
      names.push_back(name);
  }
}

void addWords(std::vector<std::string> &words, const Given &given) {
  llvm::append_range(words, splitWords(given.value));
}

OptionGroup exampleOptions() {
  return {"What the parser should do",
          {{"e", "examples", "PATH", "a file or directory of examples; repeatable",
            [](Options &o, const Given &g) { o.examplePaths.push_back(nonEmpty(g)); }},
           {nullptr, "exact", nullptr, "compare output byte for byte",
            [](Options &o, const Given &) { o.synth.exact = true; }},
           {nullptr, "verbatim", nullptr, "keep the names and bytes of a directory's inputs",
            [](Options &o, const Given &) { o.verbatim = true; }},
           {nullptr, "inputs", "GLOB", "input files that have no answers; repeatable",
            [](Options &o, const Given &g) { o.inputPatterns.push_back(nonEmpty(g)); }},
           {nullptr, "test", "CMD", "the project's own test; status 0 passes",
            [](Options &o, const Given &g) { o.build.testCommand = nonEmpty(g); }},
           {nullptr, "oracle", "CMD", "a shell command that prints the right output",
            [](Options &o, const Given &g) { o.oracleCommand = nonEmpty(g); }},
           {nullptr, "against", "OLD", "an earlier grammar as the oracle: file or revision",
            [](Options &o, const Given &g) { o.against = nonEmpty(g); }},
           {nullptr, "ask", nullptr, "ask you for the right output",
            [](Options &o, const Given &) { o.ask = true; }},
           {nullptr, "token", "NAME=TEXT", "spell a token in generated inputs; repeatable",
            [](Options &o, const Given &g) { o.explore.tokens.push_back(readToken(g)); }},
           {nullptr, "vary", "NAME=LO..HI", "vary a context variable in them; repeatable",
            [](Options &o, const Given &g) { o.explore.variations.push_back(readVariation(g)); }},
           {nullptr, "save-examples", "FILE", "keep the oracle's answers, or an audit's new tests",
            [](Options &o, const Given &g) { o.saveExamplesPath = nonEmpty(g); }}}};
}

OptionGroup resultOptions() {
  return {"The result",
          {{"o", "output", "FILE", "write it to FILE, or - (default: NAME.filled.y)",
            [](Options &o, const Given &g) { o.output.path = nonEmpty(g); }},
           {"i", "in-place", nullptr, "replace the grammar, and keep a backup",
            [](Options &o, const Given &) { o.output.inPlace = true; }},
           {nullptr, "diff", nullptr, "print a unified diff, and write no grammar",
            [](Options &o, const Given &) { o.output.diff = true; }},
           {nullptr, "check", nullptr, "write no grammar; the exit status tells",
            [](Options &o, const Given &) { o.output.check = true; }},
           {nullptr, "audit", nullptr, "write no grammar; list what the tests miss",
            [](Options &o, const Given &) { o.audit = true; }},
           {nullptr, "generated", nullptr, "mark it as generated, with #line to the grammar",
            [](Options &o, const Given &) { o.output.generated = true; }},
           {nullptr, "lock", "FILE", "keep the code of this earlier result; update it",
            [](Options &o, const Given &g) { o.lockPath = nonEmpty(g); }},
           {nullptr, "locked", nullptr, "never search, and never write the lock",
            [](Options &o, const Given &) { o.locked = true; }},
           {nullptr, "strict", nullptr, "fail if a rival also meets every example",
            [](Options &o, const Given &) { o.strict = true; }},
           {nullptr, "no-guess", nullptr, "also fail if no example checks a part of it",
            [](Options &o, const Given &) { o.strict = o.noGuess = true; }},
           {nullptr, "partial", "FILE", "if there is no answer, write what was solved",
            [](Options &o, const Given &g) { o.partialPath = nonEmpty(g); }}}};
}

OptionGroup buildOptions() {
  return {"Building and running",
          {{nullptr, "build", "CMD", "the project's own build, run in a copy of --root",
            [](Options &o, const Given &g) { o.build.buildCommand = nonEmpty(g); }},
           {nullptr, "run", "CMD", "run one example; {} is a file with its input",
            [](Options &o, const Given &g) { o.build.runCommand = nonEmpty(g); }},
           {nullptr, "root", "DIR", "the tree to copy (default: the grammar's)",
            [](Options &o, const Given &g) { o.build.root = nonEmpty(g); }},
           {nullptr, "cflags", "FLAGS", "extra flags for the compiler",
            [](Options &o, const Given &g) { addWords(o.build.cflags, g); }},
           {nullptr, "ldflags", "FLAGS", "extra flags for the linker",
            [](Options &o, const Given &g) { addWords(o.build.ldflags, g); }},
           {nullptr, "bison-flags", "FLAGS", "extra flags for Bison",
            [](Options &o, const Given &g) { addWords(o.build.bisonFlags, g); }},
           {nullptr, "run-timeout", "SECONDS", "the limit for one run (default: 10)",
            [](Options &o, const Given &g) {
              o.build.runTimeout = o.build.suiteTimeout = readSeconds(g);
              o.job.patience = std::max(1.0, o.build.runTimeout / build::BuildOptions().runTimeout);
            }}}};
}

OptionGroup searchOptions() {
  return {"The search",
          {{nullptr, "fill-missing", nullptr, "also write the actions that alternatives lack",
            [](Options &o, const Given &) { o.fillMissing = true; }},
           {nullptr, "repair", nullptr, "find and mend wrong actions and precedences",
            [](Options &o, const Given &) { o.repair = true; }},
           {nullptr, "rules", nullptr, "with --repair: change rules and declarations too",
            [](Options &o, const Given &) { o.changesRules = true; }},
           {nullptr, "use", "A,B,...", "allow and prefer these functions and other names",
            [](Options &o, const Given &g) { addNames(o.use, g); }},
           {nullptr, "avoid", "A,B,...", "names that no hole or repair may bring in",
            [](Options &o, const Given &g) { addNames(o.avoid, g); }},
           {nullptr, "dsl", "FILE", "replace the default search space",
            [](Options &o, const Given &g) { o.dslPath = nonEmpty(g); }},
           {nullptr, "engine", "NAME", "auto (default), cvc5 or enum",
            [](Options &o, const Given &g) { o.synth.engine = readEngine(g); }},
           {nullptr, "strategy", "NAME", "incremental (default) or all-at-once",
            [](Options &o, const Given &g) { o.synth.strategy = readStrategy(g); }},
           {nullptr, "timeout", "SECONDS", "the limit for finding a result (default: 300)",
            [](Options &o, const Given &g) { o.job.timeoutSeconds = readSeconds(g); }},
           {"j", "jobs", "N", "run N things at once (default: one for each core)",
            [](Options &o, const Given &g) { o.job.threads = readThreads(g); }}}};
}

OptionGroup informationOptions() {
  return {
      "Information",
      {{nullptr, "trace", nullptr, "print each example's calls of holes",
        [](Options &o, const Given &) { o.trace = true; }},
       {nullptr, "emit-sygus", "DIR", "save each solver query in DIR",
        [](Options &o, const Given &g) { o.synth.queryDirectory = nonEmpty(g); }},
       {nullptr, "report", "FILE", "write a report in JSON, also on failure",
        [](Options &o, const Given &g) { o.reportPath = nonEmpty(g); }},
       {nullptr, "lcov", "FILE", "write how often the tests reduce each rule",
        [](Options &o, const Given &g) { o.lcovPath = nonEmpty(g); }},
       {"q", "quiet", nullptr, "show only errors and warnings",
        [](Options &o, const Given &) { o.job.level = Log::Level::Quiet; }},
       {"v", "verbose", nullptr, "show each step",
        [](Options &o, const Given &) { o.job.level = Log::Level::Verbose; }},
       {"h", "help", nullptr, "print this help", [](Options &o, const Given &) { o.help = true; }},
       {nullptr, "version", nullptr, "print our version, and those of Bison and cvc5",
        [](Options &o, const Given &) { o.version = true; }}}};
}

} // namespace

std::vector<OptionGroup> optionTable() {
  return {exampleOptions(), resultOptions(), buildOptions(), searchOptions(), informationOptions()};
}

Failure badCall(std::string message) {
  return {Failure::Kind::BadInput,
          {error({}, std::move(message)), note({}, "'yacc-fill --help' lists the options")}};
}

} // namespace yf::driver
