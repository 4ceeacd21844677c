#include "components/Mentions.h"

#include "components/Harm.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::components {
namespace {

/// Each sign is a token of its own.
bool isEquality(const SourceOutline &source, size_t at) {
  return (source.wordAt(at) == "=" || source.wordAt(at) == "!") && source.wordAt(at + 1) == "=";
}

bool isAssignment(const SourceOutline &source, size_t at) {
  const std::string_view first = source.wordAt(at), second = source.wordAt(at + 1);
  const bool isStep = first == "+" || first == "-";
  return first == "=" ? second != "="
                      : (isStep && second == first) || ((isStep || first == "|") && second == "=");
}

} // namespace

void Mentions::read(const SourceOutline &source) {
  size_t at = 0;
  for (const SourceOutline::Definition &definition : source.definitions) {
    ++counts[source.wordAt(definition.name)].defined;
    const llvm::StringRef name = source.wordAt(definition.name);
    const bool isParsersOwn = name == "main" || name.contains("lex") || endsWith(name, "error");
    std::set<char> labels;
    for (at = std::max(at, definition.name + 1); at < definition.end; ++at) {
      if (source.wordAt(at)[0] == '"' && !isParsersOwn)
        strings += source.wordAt(at);
      const bool isCharacter = source.wordAt(at)[0] == '\'';
      if (source.tokens[at].kind != CodeToken::Kind::Word && !isCharacter)
        continue;
      Counts &own = counts[source.wordAt(at)];
      size_t start = at;
      while (source.wordAt(start - 1) == ":" && source.wordAt(start - 2) == ":")
        start -= 3;
      const std::string_view before = source.wordAt(start - 1);
      hasMask |= before == "&" && source.wordAt(start - 2) != "&" && !isCharacter &&
                 !isDigit(source.wordAt(at)[0]) &&
                 llvm::StringRef(source.wordAt(at)).upper() == source.wordAt(at);
      if (isCharacter && before == "case" && source.wordAt(at).size() == 3)
        labels.insert(source.wordAt(at)[1]);
      ++(before == "case" || before == "&" || isEquality(source, start - 2) ? own.tested
         : isAssignment(source, at + 1)                                     ? own.assigned
         : before == "return"                                               ? own.returned
                                                                            : own.other);
    }
    if (!labels.empty() && !name.contains("lex"))
      caseLabels.push_back(std::move(labels));
  }
}

unsigned Mentions::countPrints() const {
  unsigned count = 0;
  for (const char *printer : {"printf", "puts", "fputs", "putchar", "cout"})
    count += counts.lookup(printer).other;
  return count;
}

std::set<char> Mentions::tagsBeside(const std::set<char> &known) const {
  constexpr ptrdiff_t leastShared = 2;
  std::set<char> tags;
  for (const std::set<char> &labels : caseLabels)
    if (llvm::count_if(labels, [&](char label) { return known.count(label); }) >= leastShared)
      tags.insert(labels.begin(), labels.end());
  return tags;
}

std::optional<Mentions::Flow> Mentions::of(const Template &form) const {
  using Kind = Template::Kind;
  if (form.isSystem || form.name.empty() || counts.empty())
    return std::nullopt;
  const Counts own = counts.lookup(form.name[0] == '\'' ? form.name : bareName(form.name));
  const unsigned read = own.tested + own.returned + own.other;
  if (form.kind == Kind::Call || form.kind == Kind::Method)
    return Flow{own.defined > 0, read};
  if (form.kind == Kind::Field || form.kind == Kind::Variable)
    return Flow{read, own.assigned};
  // The lexer returns every token.
  if (form.kind == Kind::Constant)
    return Flow{own.tested, own.other + (form.symbol ? 0 : own.returned)};
  return std::nullopt;
}

} // namespace yf::components
