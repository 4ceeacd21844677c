#include "driver/Options.h"

#include "driver/OptionTable.h"

#include <llvm/Option/ArgList.h>
#include <llvm/Option/OptTable.h>
#include <llvm/Support/Threading.h>

#include <algorithm>
#include <array>

namespace yf {
namespace {

using llvm::opt::Option;
using llvm::opt::OptTable;

constexpr std::array<const char *, 2> oneDash = {"-", nullptr};
constexpr std::array<const char *, 2> twoDashes = {"--", nullptr};

/// One way to write an option.
struct Spelling {
  const char *const *prefixes;
  std::string name;
  Option::OptionClass kind;
  const OptionSpec *spec;
};

/// In the order that LLVM's search needs: by name, with a name after those that it begins.
std::vector<Spelling> listSpellings(const std::vector<OptionGroup> &groups) {
  std::vector<Spelling> spellings = {{nullptr, "<input>", Option::InputClass, nullptr},
                                     {nullptr, "<unknown>", Option::UnknownClass, nullptr}};
  for (const OptionGroup &group : groups) {
    for (const OptionSpec &spec : group.options) {
      const bool isFlag = spec.valueName == nullptr;
      if (spec.letter != nullptr)
        spellings.push_back({oneDash.data(), spec.letter,
                             isFlag ? Option::FlagClass : Option::JoinedOrSeparateClass, &spec});
      spellings.push_back(
          {twoDashes.data(), spec.name, isFlag ? Option::FlagClass : Option::SeparateClass, &spec});
      if (!isFlag)
        spellings.push_back(
            {twoDashes.data(), spec.name + std::string("="), Option::JoinedClass, &spec});
    }
  }
  spellings.push_back({twoDashes.data(), "", Option::RemainingArgsClass, nullptr});
  std::sort(spellings.begin() + 2, spellings.end(),
            [](const Spelling &a, const Spelling &b) { return a.name + "~" < b.name + "~"; });
  return spellings;
}

/// An option's number is its index plus 1.
std::vector<OptTable::Info> describeToLlvm(const std::vector<Spelling> &spellings) {
  std::vector<OptTable::Info> infos(spellings.size());
  for (unsigned i = 0; i < spellings.size(); ++i)
    infos[i] = {spellings[i].prefixes,
                spellings[i].name.c_str(),
                nullptr,
                nullptr,
                i + 1,
                static_cast<unsigned char>(spellings[i].kind)};
  return infos;
}

class Table : public OptTable {
public:
  explicit Table(const std::vector<Spelling> &spellings) : OptTable(describeToLlvm(spellings)) {
    setGroupedShortOptions(true);
  }
};

[[noreturn]] void rejectUnknown(const Table &table, const std::string &word) {
  const std::string name = word.substr(0, word.find('='));
  std::string nearest;
  const unsigned distance = table.findNearest(name, nearest);
  if (distance == 0)
    throw badCall(name + " takes no value");
  throw badCall("unknown option " + quote(name) +
                (distance <= 2 ? "; did you mean " + quote(nearest) + "?" : ""));
}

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
  const std::vector<OptionGroup> groups = optionTable();
  const std::vector<Spelling> spellings = listSpellings(groups);
  const Table table(spellings);
  std::vector<const char *> words;
  words.reserve(arguments.size());
  for (const std::string &argument : arguments)
    words.push_back(argument.c_str());
  unsigned missingAt = 0;
  unsigned missing = 0;
  const llvm::opt::InputArgList parsed = table.ParseArgs(words, missingAt, missing);
  if (missing != 0)
    throw badCall(arguments[missingAt] + " needs a value");

  Options options;
  options.job.threads = llvm::hardware_concurrency().compute_thread_count();
  std::vector<std::string> files;
  for (const llvm::opt::Arg *argument : parsed) {
    const Spelling &spelling = spellings[argument->getOption().getID() - 1];
    if (spelling.kind == Option::UnknownClass)
      rejectUnknown(table, argument->getValue());
    if (spelling.spec == nullptr)
      files.insert(files.end(), argument->getValues().begin(), argument->getValues().end());
    else
      spelling.spec->apply(options, {argument->getSpelling().rtrim('=').str(),
                                     argument->getNumValues() != 0 ? argument->getValue() : ""});
  }
  if (!files.empty()) {
    options.grammarPath = files.front();
    options.build.sources.assign(files.begin() + 1, files.end());
  }
  return options;
}

void checkOptions(const Options &options) {
  if (options.grammarPath.empty())
    throw badCall("no grammar is given; the usual call is 'yacc-fill parser.y -e examples.txt'");
  if (options.examplePaths.empty() && !options.hasOracle())
    throw badCall("no examples are given; use -e PATH, --oracle CMD or --ask");
  if (options.ask && !options.oracleCommand.empty())
    throw badCall("--ask and --oracle cannot be used together");
  if (options.output.inPlace && !options.output.path.empty())
    throw badCall("-i and -o cannot be used together");
}

std::string helpText() {
  std::string text = "Usage: yacc-fill GRAMMAR [SOURCE...] [-e EXAMPLES]... [OPTION...]\n"
                     "Fills the holes in a Bison grammar's actions, such as $$ = ??add($1, $3),\n"
                     "so that the parser meets examples, such as the line: 2 + 3 => 5\n"
                     "Each SOURCE is a Flex, C or C++ file to build with the grammar.\n";
  for (const OptionGroup &group : optionTable()) {
    text.append("\n").append(group.title).append(":\n");
    for (const OptionSpec &spec : group.options)
      text += describeOption(spec);
  }
  return text + "\nCC, CXX, BISON, FLEX and CVC5 in the environment name the programs to use.\n"
                "Exit status: 0 if the result meets every example, 1 if there is no answer,\n"
                "2 if the call, a file or the build is wrong. 'man yacc-fill' says more.\n";
}

} // namespace yf
