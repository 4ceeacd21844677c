#include "grammar/Settings.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <array>
#include <utility>

namespace yf {
namespace {

struct FlagKind {
  enum class Value { None, Attached, Required };
  char letter;
  std::string_view name;
  Value value;
};
using Value = FlagKind::Value;

/// The first of a letter or a name counts. Bison 3.7 knows -H and --header only as --defines.
constexpr FlagKind flagKinds[] = {
    {'D', "define", Value::Required},
    {'F', "force-define", Value::Required},
    {'L', "language", Value::Required},
    {'S', "skeleton", Value::Required},
    {'p', "name-prefix", Value::Required},
    {'b', "file-prefix", Value::Required},
    {'o', "output", Value::Required},
    {'o', "output-file", Value::Required},
    {'r', "report", Value::Required},
    {'\0', "report-file", Value::Required},
    {'M', "file-prefix-map", Value::Required},
    {'W', "warnings", Value::Attached},
    {'H', "header", Value::Attached},
    {'H', "defines", Value::Attached},
    {'g', "graph", Value::Attached},
    {'x', "xml", Value::Attached},
    {'f', "feature", Value::Attached},
    {'T', "trace", Value::Attached},
    {'y', "yacc", Value::None},
    {'l', "no-lines", Value::None},
    {'v', "verbose", Value::None},
    {'u', "update", Value::None},
};

/// Takes the first flag off a word such as "--name=value", or "dyWall" after its dash.
std::pair<BisonFlag, Value> takeFlag(llvm::StringRef &word) {
  const bool isLong = word.consume_front("-");
  BisonFlag flag{isLong ? word.split('=').first.str() : "", isLong ? '\0' : word[0]};
  word = isLong ? word.split('=').second : word.drop_front();
  const auto *kind = llvm::find_if(flagKinds, [&](const FlagKind &each) {
    return isLong ? each.name == flag.name : each.letter == flag.letter;
  });
  const Value value = kind != std::end(flagKinds) ? kind->value : Value::None;
  if (kind != std::end(flagKinds))
    flag = {std::string(kind->name), kind->letter};
  if (isLong || value != Value::None)
    flag.value = std::exchange(word, {});
  return {flag, value};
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

std::string BisonFlag::spelling() const {
  if (letter != 0 && letter != 'H')
    return std::string{'-', letter} + value;
  return "--" + (letter == 'H' ? "defines" : name) + (value.empty() ? "" : "=" + value);
}

std::vector<BisonFlag> parseBisonFlags(const std::vector<std::string> &words) {
  std::vector<BisonFlag> flags;
  for (size_t i = 0; i < words.size(); ++i) {
    llvm::StringRef word = words[i];
    if (word == "--" || !word.consume_front("-"))
      continue;
    while (!word.empty()) {
      auto [flag, value] = takeFlag(word);
      if (value == Value::Required && flag.value.empty() && i + 1 < words.size())
        flag.value = words[++i];
      flags.push_back(std::move(flag));
    }
  }
  return flags;
}

std::vector<Setting> settingsOf(const std::vector<BisonFlag> &flags) {
  std::vector<Setting> settings;
  for (const BisonFlag &flag : flags)
    if (flag.isDefinition())
      settings.push_back(readDefinition(flag.value));
    else if (contains("LSp", flag.letter) || flag.name == "locations")
      settings.push_back({flag.name, flag.value, {}});
  return settings;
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
