#include "grammar/Settings.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <array>

namespace yf {
namespace {

struct FlagKind {
  enum class Value { None, Attached, Required };
  char letter;
  std::string_view name;
  Value value;
};
using Value = FlagKind::Value;

/// Those that matter to us, and those whose value must not be mistaken for more flags.
constexpr std::array<FlagKind, 18> flagKinds = {{
    {'D', "define", Value::Required},
    {'F', "force-define", Value::Required},
    {'L', "language", Value::Required},
    {'S', "skeleton", Value::Required},
    {'p', "name-prefix", Value::Required},
    {'b', "file-prefix", Value::Required},
    {'o', "output", Value::Required},
    {'r', "report", Value::Required},
    {'M', "file-prefix-map", Value::Required},
    {'W', "warnings", Value::Attached},
    {'H', "header", Value::Attached},
    {'g', "graph", Value::Attached},
    {'x', "xml", Value::Attached},
    {'f', "feature", Value::Attached},
    {'T', "trace", Value::Attached},
    {'y', "yacc", Value::None},
    {'\0', "locations", Value::None},
    {'\0', "defines", Value::Attached},
}};

template <class Test> const FlagKind *findKind(Test test) {
  const auto *kind = std::find_if(flagKinds.begin(), flagKinds.end(), test);
  return kind == flagKinds.end() ? nullptr : kind;
}

struct Flag {
  const FlagKind *kind;
  std::string value;
};

/// The known flags in one word: "--name=value", or a cluster such as "-dyWall".
std::vector<Flag> splitFlags(const std::string &word) {
  if (startsWith(word, "--")) {
    const size_t equals = std::min(word.find('='), word.size());
    const std::string name = word.substr(2, equals - 2);
    if (const FlagKind *kind = findKind([&](const FlagKind &k) { return k.name == name; }))
      return {{kind, word.substr(std::min(equals + 1, word.size()))}};
    return {};
  }
  std::vector<Flag> flags;
  for (size_t at = 1; startsWith(word, "-") && at < word.size(); ++at) {
    const FlagKind *kind = findKind([&](const FlagKind &k) { return k.letter == word[at]; });
    if (kind == nullptr)
      continue;
    flags.push_back({kind, kind->value == Value::None ? "" : word.substr(at + 1)});
    if (kind->value != Value::None)
      break;
  }
  return flags;
}

Setting readDefinition(const std::string &text) {
  const auto [name, written] = llvm::StringRef(text).split('=');
  const bool isDelimited = written.size() >= 2 && (written[0] == '{' || written[0] == '"');
  return {name.str(), (isDelimited ? written.drop_front().drop_back().trim() : written).str(), {}};
}

const Setting *findSetting(const std::vector<Setting> &settings, std::string_view name) {
  const auto found = std::find_if(settings.begin(), settings.end(),
                                  [&](const Setting &setting) { return setting.name == name; });
  return found == settings.end() ? nullptr : &*found;
}

Skeleton skeletonNamed(const Setting &setting) {
  constexpr std::array<std::string_view, 5> names = {"yacc.c", "glr.c", "lalr1.cc", "glr.cc",
                                                     "glr2.cc"};
  const auto *found = std::find(names.begin(), names.end(), setting.value);
  if (found == names.end())
    throw Failure::badInput(setting.where,
                            "the skeleton " + quote(setting.value) +
                                " is not supported; only Bison's own C and C++ skeletons are: "
                                "yacc.c, glr.c, lalr1.cc, glr.cc and glr2.cc");
  return Skeleton(found - names.begin());
}

} // namespace

BisonFlags interpretFlags(const std::vector<std::string> &flags) {
  BisonFlags result;
  for (size_t i = 0; i < flags.size(); ++i) {
    for (Flag &flag : splitFlags(flags[i])) {
      if (flag.kind->value == Value::Required && flag.value.empty() && i + 1 < flags.size())
        flag.value = flags[++i];
      const std::string name(flag.kind->name);
      const bool defines = name == "define" || name == "force-define";
      if (defines || name == "warnings" || name == "yacc")
        result.forReport.push_back("--" + name + (flag.value.empty() ? "" : "=" + flag.value));
      if (defines)
        result.settings.push_back(readDefinition(flag.value));
      else if (name == "language" || name == "skeleton" || name == "name-prefix" ||
               name == "locations")
        result.settings.push_back({name, flag.value, {}});
    }
  }
  return result;
}

Skeleton chooseSkeleton(const std::vector<Setting> &settings) {
  const Setting *language = findSetting(settings, "language");
  const std::string spoken = language != nullptr ? llvm::StringRef(language->value).lower() : "c";
  if (language != nullptr && spoken != "c" && spoken != "c++")
    throw Failure::badInput(language->where, "the language " + quote(language->value) +
                                                 " is not supported; only C and C++ parsers are");
  if (const Setting *skeleton = findSetting(settings, "skeleton"))
    return skeletonNamed(*skeleton);
  const bool isGlr = findSetting(settings, "glr-parser") != nullptr ||
                     findSetting(settings, "nondeterministic-parser") != nullptr;
  if (spoken == "c++")
    return isGlr ? Skeleton::GlrCc : Skeleton::Lalr1Cc;
  return isGlr ? Skeleton::Glr : Skeleton::Yacc;
}

} // namespace yf
