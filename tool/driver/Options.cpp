#include "driver/Options.h"

#include "driver/OptionTable.h"
#include "spec/InputFile.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Threading.h>

#include <algorithm>

namespace yf::driver {
namespace {

/// Reads as getopt_long does, but takes no abbreviations, which a new option could break.
class ArgumentReader {
public:
  ArgumentReader(const std::vector<std::string> &arguments, Options &options)
      : arguments(arguments), options(options) {
    for (const OptionGroup &group : optionTable())
      llvm::append_range(specs, group.options);
  }

  /// Returns the words that are not options.
  std::vector<std::string> read() {
    std::vector<std::string> files;
    for (bool hasEnded = false; next < arguments.size();) {
      const std::string &word = arguments[next++];
      if (hasEnded || word.size() < 2 || word[0] != '-')
        files.push_back(word);
      else if (word == "--")
        hasEnded = true;
      else if (word[1] == '-')
        readLong(word);
      else
        readLetters(word);
    }
    return files;
  }

private:
  void readLong(const std::string &word) {
    const size_t equals = word.find('=');
    const std::string spelling = word.substr(0, equals);
    const auto spec = llvm::find_if(
        specs, [&](const OptionSpec &each) { return spelling.substr(2) == each.name; });
    if (spec == specs.end())
      rejectUnknown(spelling, spelling.substr(2));
    if (spec->valueName == nullptr && equals != std::string::npos)
      throw badCall(spelling + " takes no value");
    if (equals != std::string::npos)
      spec->apply(options, {spelling, word.substr(equals + 1)});
    else
      spec->apply(options, {spelling, spec->valueName == nullptr ? "" : takeValue(spelling)});
  }

  void readLetters(const std::string &word) {
    for (size_t at = 1; at < word.size(); ++at) {
      const std::string spelling{'-', word[at]};
      const auto spec = llvm::find_if(specs, [&](const OptionSpec &each) {
        return each.letter != nullptr && *each.letter == word[at];
      });
      if (spec == specs.end())
        rejectUnknown(at == 1 ? word : spelling, word.substr(1));
      if (spec->valueName != nullptr)
        return spec->apply(
            options, {spelling, at + 1 < word.size() ? word.substr(at + 1) : takeValue(spelling)});
      spec->apply(options, {spelling, ""});
    }
  }

  std::string takeValue(const std::string &spelling) {
    if (next == arguments.size())
      throw badCall(spelling + " needs a value");
    return arguments[next++];
  }

  [[noreturn]] void rejectUnknown(const std::string &spelling, llvm::StringRef name) const {
    const auto nearest =
        std::min_element(specs.begin(), specs.end(), [&](const OptionSpec &a, const OptionSpec &b) {
          return name.edit_distance(a.name) < name.edit_distance(b.name);
        });
    const bool isNear = name.size() > 2 && name.edit_distance(nearest->name) <= 2;
    throw badCall("unknown option " + quote(spelling) +
                  (isNear ? "; did you mean '--" + std::string(nearest->name) + "'?" : ""));
  }

  const std::vector<std::string> &arguments;
  Options &options;
  std::vector<OptionSpec> specs;
  size_t next = 0;
};

std::string describeOption(const OptionSpec &spec) {
  constexpr size_t helpColumn = 29;
  std::string line =
      spec.letter != nullptr ? "  -" + std::string(spec.letter) + ", --" : "      --";
  line.append(spec.name).append(" ").append(spec.valueName != nullptr ? spec.valueName : "");
  line.resize(std::max(helpColumn, line.size() + 2), ' ');
  return line + spec.help + "\n";
}

} // namespace

Options parseOptions(const std::vector<std::string> &arguments) {
  Options options;
  options.job.threads = llvm::hardware_concurrency().compute_thread_count();
  const std::vector<std::string> files = ArgumentReader(arguments, options).read();
  options.build.runsNeedRoot =
      options.verbatim || !options.inputPatterns.empty() || options.hasTest();
  options.output.check |= options.audit;
  if (!files.empty()) {
    options.grammarPath = files.front();
    options.build.sources.assign(files.begin() + 1, files.end());
  }
  return options;
}

void checkOptions(const Options &options) {
  if (options.grammarPath.empty())
    throw badCall("no grammar is given; the usual call is 'yacc-fill parser.y -e examples.txt'");
  if (!options.inputPatterns.empty() && !options.hasOracle() && !options.hasTest() &&
      !options.audit)
    throw badCall("--inputs needs --oracle to answer its files, or --test to run them");
  if (!options.hasAnyTests() && !options.hasOracle())
    throw badCall("no examples are given; use -e PATH, --oracle CMD, --test CMD or --ask");
  if (options.inputPatterns.empty() && mentionsInputFile(options.build.testCommand))
    throw badCall("the {} in --test stands for each file of --inputs, which is not given");
  if (options.ask && !options.oracleCommand.empty())
    throw badCall("--ask and --oracle cannot be used together");
  if (!options.against.empty() && (options.ask || !options.oracleCommand.empty()))
    throw badCall("--against is an oracle, and cannot be used with another");
  if (options.audit && (options.repair || options.fillMissing || options.output.inPlace ||
                        options.output.diff || !options.output.path.empty()))
    throw badCall("--audit writes no grammar, so it cannot be used with --repair, --fill-missing, "
                  "-o, -i or --diff");
  if (options.audit && !options.hasAnyTests())
    throw badCall("--audit needs tests; give them with -e PATH, --inputs GLOB or --test CMD");
  if (options.changesRules && !options.repair)
    throw badCall("--rules needs --repair");
  for (const std::string &name : options.avoid)
    if (llvm::is_contained(options.use, name))
      throw badCall(quote(name) + " is given to both --use and --avoid");
  if (options.fillMissing && options.repair)
    throw badCall("--fill-missing and --repair cannot be used together; --repair adds an action "
                  "by itself where the examples need one");
  if (options.locked && options.lockPath.empty())
    throw badCall("--locked needs --lock FILE");
  if (!options.lockPath.empty() && (options.repair || options.audit))
    throw badCall("--lock keeps the code of holes, so it cannot be used with --repair or --audit");
  if (options.output.generated && (options.output.inPlace || options.output.diff))
    throw badCall(
        "--generated is for a file that nobody edits, and cannot be used with -i or --diff");
  if (options.output.inPlace && !options.output.path.empty())
    throw badCall("-i and -o cannot be used together");
}

std::string helpText() {
  std::string text = R"(Usage: yacc-fill GRAMMAR [SOURCE...] [-e EXAMPLES]... [OPTION...]
Writes, mends and tests the actions of a Bison grammar, from examples.

Jobs:
  Write a new grammar's actions  yacc-fill g.y -e tests --fill-missing
  Add syntax to an old grammar   yacc-fill g.y -e tests --repair --rules --diff
  Find and mend a bug            yacc-fill g.y -e tests --repair --diff
  Check a change                 yacc-fill g.y -e tests --check --against HEAD
  Audit the tests                yacc-fill g.y -e tests --audit
  Build with a lock              yacc-fill g.y -e tests --lock g.lock.y --locked

An example is a line such as: 2 + 3 => 5
A hole marks code that is to be written, as in $$ = ??add($1, $3); or { ??; }
Each SOURCE is a Flex, C or C++ file to build with the grammar.
)";
  for (const OptionGroup &group : optionTable()) {
    text.append("\n").append(group.title).append(":\n");
    for (const OptionSpec &spec : group.options)
      text += describeOption(spec);
  }
  return text + "\nCC, CXX, BISON, FLEX and CVC5 in the environment name the programs to use.\n"
                "Exit status: 0 if the result meets every example, 1 if there is no answer,\n"
                "2 if the call, a file or the build is wrong. 'man yacc-fill' says more.\n";
}

} // namespace yf::driver
