#include "explain/LexerMistakes.h"

#include "build/CodeText.h"
#include "build/Paths.h"
#include "grammar/Flex.h"
#include "support/Files.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace yf::explain {
namespace {

constexpr size_t maxMistakes = 3;

/// The names of the tokens whose values the actions and holes are given by name.
std::set<std::string> tokensWithUsedValues(const Grammar &grammar) {
  std::set<std::string> names;
  const auto use = [&](const Action &action, int position) {
    const std::vector<int> &symbols = grammar.rules[action.hostRule].rhs;
    if (position < 1 || size_t(position) > symbols.size())
      return;
    const Symbol &symbol = grammar.symbols[symbols[position - 1]];
    if (symbol.isTerminal && !symbol.identifier.empty() && symbol.identifier != "error")
      names.insert(symbol.identifier);
  };
  for (const Action &action : grammar.actions)
    for (const Reference &reference : action.references)
      if (!reference.isLocation && reference.position)
        use(action, *reference.position);
  // A rule with no action passes its first value on.
  for (const Rule &rule : grammar.rules)
    if (!rule.action && rule.rhs.size() == 1 && !grammar.symbols[rule.rhs[0]].typeTag.empty() &&
        grammar.symbols[rule.rhs[0]].isTerminal)
      names.insert(grammar.symbols[rule.rhs[0]].identifier);
  names.erase("");
  return names;
}

Location locateIn(const SourcePtr &file, std::string_view part) {
  const auto begin = size_t(part.data() - file->text.data());
  return {file, {begin, begin + part.size()}};
}

void findUncopiedText(const SourcePtr &file, Diagnostics &notes) {
  const std::string pattern = "[a-z]*lval[][A-Za-z0-9_.>-]* *= *(\\([a-z_ A-Z*]*\\) *)?yytext *;";
  for (const std::string_view line : splitLines(file->text))
    if (line.find("yytext") != std::string_view::npos && build::CodeText(line).matches(pattern))
      if (const auto groups = build::matchPattern(pattern, line); !groups.empty())
        notes.push_back(note(locateIn(file, groups[0]),
                             "the lexer hands out yytext itself, which the next token overwrites",
                             "Give the parser a copy: strdup(yytext)."));
}

/// An action that only returns the token cannot have set its value.
void findUnsetValues(const SourcePtr &file, const std::set<std::string> &used, Diagnostics &notes) {
  const std::string harmless = "(ECHO *;|f?printf *\\([^;]*\\) *;|[{ \t\n])*";
  size_t searched = 0;
  for (const FlexRule &rule : readFlexRules(file->text)) {
    const size_t at = file->text.find(rule.action, searched);
    searched = at == std::string::npos ? searched : at;
    const auto groups =
        build::matchPattern(harmless + "return[ (]*([A-Za-z_0-9]+)[ )]*;", rule.action);
    if (groups.empty() || groups[0].data() != rule.action.data() || at == std::string::npos ||
        !rule.pattern.isOpenEnded() || used.count(std::string(groups[2])) == 0)
      continue;
    notes.push_back(
        note({file, {at, at + rule.action.size()}},
             "the lexer does not set yylval for " + std::string(groups[2]) +
                 ", whose value the actions use",
             "Set it before the return, as in yylval = atoi(yytext) or strdup(yytext)."));
  }
}

} // namespace

Diagnostics findLexerMistakes(const Grammar &grammar, const std::vector<std::string> &lexers) {
  constexpr size_t maxFiles = 4;
  const std::set<std::string> used = tokensWithUsedValues(grammar);
  Diagnostics notes;
  std::vector<SourcePtr> files{grammar.file};
  for (size_t i = 0; i < std::min(lexers.size(), maxFiles); ++i)
    files.push_back(readFile(lexers[i]));
  const auto isFlex = [](const SourcePtr &file) {
    return build::kindOf(file->path) == build::FileKind::Flex;
  };
  // Of a project's Flex files, only the likeliest belongs to this grammar.
  if (const auto flex = llvm::find_if(files, isFlex); flex != files.end()) {
    findUncopiedText(*flex, notes);
    if (!build::CodeText((*flex)->text).macro("YY_USER_ACTION"))
      findUnsetValues(*flex, used, notes);
  } else if (!used.empty() && grammar.skeleton == Skeleton::Yacc && !grammar.setting("api.pure") &&
             !grammar.setting("pure-parser") && llvm::none_of(files, [](const SourcePtr &file) {
               return build::CodeText(file->text).matches("lval");
             })) {
    for (const SourcePtr &file : files)
      if (const auto groups = build::matchPattern("yylex *\\([^;)]*\\)[ \t\r\n]*\\{", file->text);
          !groups.empty())
        notes.push_back(note(locateIn(file, groups[0].substr(0, 5)),
                             "the lexer never sets yylval, so " + *used.begin() + " has no value"));
  }
  notes.resize(std::min(notes.size(), maxMistakes));
  return notes;
}

} // namespace yf::explain
