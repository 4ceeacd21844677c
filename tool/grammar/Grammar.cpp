#include "grammar/Grammar.h"

#include "grammar/Bison.h"
#include "grammar/Settings.h"
#include "grammar/Template.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>

namespace yf {
namespace {

constexpr size_t maxMessages = 50;

void checkFile(const SourcePtr &file) {
  const std::string &text = file->text;
  if (text.size() > maxGrammarBytes)
    throw Failure::badInput({}, "'" + file->path + "' is larger than the limit of " +
                                    std::to_string(maxGrammarBytes >> 20) + " MiB");
  if (startsWith(text, "\xef\xbb\xbf") || startsWith(text, "\xff\xfe") ||
      startsWith(text, "\xfe\xff"))
    throw Failure::badInput({file, {}}, "Bison cannot read a grammar that starts with a byte-order "
                                        "mark; save it as UTF-8 without one");
}

/// A hole may use values that Bison cannot see it use.
bool isCausedByHole(const Diagnostic &message, const Outline &outline) {
  const bool isUnused = startsWith(message.message, "unused value");
  if (!isUnused && !startsWith(message.message, "unset value"))
    return false;
  const auto rule =
      std::partition_point(outline.rules.begin(), outline.rules.end(), [&](const WrittenRule &r) {
        return r.range.end <= message.where.range.begin;
      });
  if (rule == outline.rules.end())
    return false;
  for (const WrittenItem &item : rule->items)
    for (const WrittenHole &hole : item.holes)
      if (!isUnused || !hole.hasList)
        return true;
  return false;
}

/// A grammar that leaves values to a destructor may get this warning for every other rule.
void foldUnusedValues(Diagnostics &messages) {
  constexpr ptrdiff_t maxListed = 3;
  const auto isUnused = [](const Diagnostic &message) {
    return message.severity == Severity::Warning && startsWith(message.message, "unused value");
  };
  const ptrdiff_t count = std::count_if(messages.begin(), messages.end(), isUnused);
  if (count <= maxListed)
    return;
  const auto first = std::find_if(messages.begin(), messages.end(), isUnused);
  first->detail += "Bison has " + std::to_string(count - 1) + " more warnings like this.\n";
  messages.erase(std::remove_if(first + 1, messages.end(), isUnused), messages.end());
}

Diagnostics worthShowing(Diagnostics messages, const Outline &outline) {
  llvm::erase_if(messages, [&](const Diagnostic &each) { return isCausedByHole(each, outline); });
  foldUnusedValues(messages);
  if (messages.size() > maxMessages) {
    std::stable_partition(messages.begin(), messages.end(), [](const Diagnostic &message) {
      return message.severity == Severity::Error;
    });
    const size_t hidden = messages.size() - maxMessages;
    messages.resize(maxMessages);
    messages.push_back(note({}, "Bison has " + plural(hidden, "more message")));
  }
  return messages;
}

/// The owner of an old grammar knows its conflicts, which have nothing to do with its actions.
Diagnostics withConflictsFolded(const Diagnostics &messages, const SourcePtr &file) {
  Diagnostics shown;
  std::string counts;
  size_t uselessRules = 0;
  for (const Diagnostic &message : messages) {
    const std::string text = message.message.substr(0, message.message.find(" [-W"));
    if (message.severity == Severity::Warning && isDigit(text[0]) &&
        (endsWith(text, "/reduce conflict") || endsWith(text, "/reduce conflicts")))
      counts += (counts.empty() ? "" : " and ") + text;
    else if (text == "rule useless in parser due to conflicts")
      ++uselessRules;
    else if (!contains(text, "-Wcounterexamples"))
      shown.push_back(message);
  }
  if (uselessRules > 0)
    counts += (counts.empty() ? "conflicts make " : ", which make ") +
              plural(uselessRules, "rule") + " useless";
  if (!counts.empty())
    shown.push_back(warning(Location::whole(file), counts));
  return shown;
}

/// Blanks what Bison may refuse in a grammar whose rules are sound. All else keeps its offset.
SourcePtr withOnlySyntax(SourceFile file, const Outline &outline) {
  const auto blank = [&](Range range) {
    file.text.replace(range.begin, range.size(), range.size(), ' ');
  };
  for (const WrittenRule &rule : outline.rules)
    for (const WrittenItem &item : rule.items)
      llvm::for_each(item.references, blank);
  for (const Setting &setting : outline.settings)
    if (startsWith(setting.name, "expect"))
      blank(setting.where.range);
  return std::make_shared<SourceFile>(std::move(file));
}

enum class Reading { Quiet, WithWarnings, SyntaxOnly };

LrGrammar read(Job &job, SourcePtr file, const std::vector<std::string> &bisonFlags,
               Reading reading) {
  checkFile(file);
  const SourcePtr readable =
      isTemplate(file->path)
          ? std::make_shared<SourceFile>(SourceFile{file->path, blankPlaceholders(file->text),
                                                    file->original, file->additions})
          : file;
  const Outline outline = scanOutline(readable);
  const std::vector<BisonFlag> flags = parseBisonFlags(bisonFlags);
  std::vector<Setting> settings = settingsOf(flags);
  llvm::append_range(settings, outline.settings);
  // Only these bear on the rules or the warnings, and write no file.
  std::vector<std::string> forReport;
  for (const BisonFlag &flag : flags)
    if (flag.isDefinition() || flag.name == "warnings" || flag.name == "yacc")
      forReport.push_back(flag.spelling());

  Grammar grammar;
  grammar.skeleton = chooseSkeleton(settings);
  const bool isSyntaxOnly = reading == Reading::SyntaxOnly;
  if (isSyntaxOnly)
    forReport.emplace_back("-Wnone");
  BisonReport report = askBison(job, isSyntaxOnly ? withOnlySyntax(*readable, outline) : readable,
                                outline, forReport, isSyntaxOnly);
  const Diagnostics messages = worthShowing(std::move(report.messages), outline);
  if (hasError(messages))
    throw Failure(Failure::Kind::BadInput, messages);
  if (!outline.problems.empty())
    throw Failure(Failure::Kind::BadInput, outline.problems);
  if (reading == Reading::WithWarnings)
    job.log.report(withConflictsFolded(messages, file));

  grammar.file = std::move(file);
  grammar.symbols = std::move(report.symbols);
  grammar.rules = std::move(report.rules);
  for (const Setting &setting : settings)
    grammar.settings.emplace_back(setting.name, setting.value);
  grammar.usesLocations = outline.mentionsLocations || grammar.setting("locations").has_value();
  joinOutline(grammar, outline);
  return {std::move(grammar), std::move(report.automaton)};
}

} // namespace

std::optional<std::string> Grammar::setting(std::string_view name) const {
  name.remove_prefix(startsWith(name, "%") ? 1 : 0);
  for (const auto &[key, value] : settings)
    if (key == name)
      return value;
  return std::nullopt;
}

bool Grammar::recoversFromError(int rule) const {
  const std::vector<int> &rhs =
      rules[rules[rule].action ? actions[*rules[rule].action].hostRule : rule].rhs;
  return std::any_of(rhs.begin(), rhs.end(),
                     [&](int symbol) { return symbols[symbol].name == "error"; });
}

std::string Grammar::describeRule(int rule) const {
  std::string text = symbols[rules[rule].lhs].name + ":";
  for (const int symbol : rules[rule].rhs)
    text.append(" ").append(symbols[symbol].name);
  return rules[rule].rhs.empty() ? text + " %empty" : text;
}

Grammar readGrammar(Job &job, SourcePtr file, const std::vector<std::string> &bisonFlags,
                    bool showWarnings) {
  return read(job, std::move(file), bisonFlags,
              showWarnings ? Reading::WithWarnings : Reading::Quiet)
      .grammar;
}

LrGrammar readLrGrammar(Job &job, SourcePtr file, const std::vector<std::string> &bisonFlags) {
  return read(job, std::move(file), bisonFlags, Reading::SyntaxOnly);
}

} // namespace yf
