#include "rules/Declarations.h"

#include "rules/RuleText.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace yf::rules {
namespace {

constexpr size_t maxDeclarationsTried = 6;

/// A value that an action names, and the code around it.
struct Use {
  int symbol = 0;
  Range range;
  std::vector<CodeToken> before, after; ///< The rest of its statement.
  std::optional<int> source;            ///< The symbol whose value is all that it is set to.
};

std::vector<Use> findUses(const Grammar &grammar) {
  std::vector<Use> uses;
  for (const Action &action : grammar.actions) {
    const auto symbolAt = [&](const CodeToken &token) -> std::optional<int> {
      const auto reference = llvm::find_if(
          action.references, [&](const Reference &each) { return each.range == token.range; });
      if (reference == action.references.end() || reference->isLocation)
        return std::nullopt;
      if (!reference->position)
        return grammar.rules[action.rule].lhs;
      const int position = *reference->position;
      return position < 1 || position > action.symbolsLeft
                 ? std::nullopt
                 : std::optional(grammar.rules[action.hostRule].rhs[position - 1]);
    };
    const std::vector<CodeToken> tokens =
        scanBracedCode(grammar.file->text, action.range.begin + 1).tokens;
    const auto isBoundary = [](const CodeToken &token) {
      return token.text == ";" || token.text == "{" || token.text == "}";
    };
    for (auto token = tokens.begin(); token != tokens.end(); ++token)
      if (const std::optional<int> symbol = symbolAt(*token);
          symbol && !isMidRule(grammar.symbols[*symbol])) {
        Use &use = uses.emplace_back(
            Use{*symbol,
                token->range,
                {std::find_if(std::make_reverse_iterator(token), tokens.rend(), isBoundary).base(),
                 token},
                {token + 1, std::find_if(token, tokens.end(), isBoundary)}});
        if (use.before.empty() && use.after.size() == 2 && use.after[0].text == "=")
          use.source = symbolAt(use.after[1]);
      }
  }
  return uses;
}

/// The members of the %union, or else the tags that are in use.
std::vector<std::string> listTags(const RuleText &text) {
  std::vector<std::string> tags;
  if (text.outline.unionBody) {
    const std::vector<CodeToken> tokens =
        scanBracedCode(text.grammar.file->text, text.outline.unionBody->begin + 1).tokens;
    int depth = 0;
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
      const std::string_view word = tokens[i].text, next = tokens[i + 1].text;
      depth += (word == "{" || word == "<") - (word == "}" || word == ">");
      if (depth == 0 && isIdentifier(word) && (next == ";" || next == "," || next == "["))
        tags.emplace_back(word);
    }
  }
  for (const Symbol &symbol : text.grammar.symbols)
    if (!symbol.typeTag.empty() && !llvm::is_contained(tags, symbol.typeTag))
      tags.push_back(symbol.typeTag);
  return tags;
}

class TagGuesser {
public:
  TagGuesser(const Grammar &grammar, const LexerTags &lexerTags)
      : text(grammar), uses(findUses(grammar)), grammar(grammar), lexerTags(lexerTags),
        tags(listTags(text)) {}

  /// The member that the action picks by hand, as in $1.count.
  std::string memberOf(const Use &use) const {
    const bool isMember = use.after.size() > 1 && use.after[0].text == "." &&
                          llvm::is_contained(tags, use.after[1].text);
    return isMember ? std::string(use.after[1].text) : "";
  }

  std::vector<std::string> guess(int symbol) const {
    // Each sort of evidence outweighs all of the next.
    enum Weight { ByHand = 1000, ByLexer = 100, ByCopy = 10, ByName = 3, Idle = 2, ByPart = 1 };
    std::map<std::string, int> votes;
    const auto link = [&](int one, int other) {
      if (one == symbol || other == symbol)
        votes[grammar.symbols[one == symbol ? other : one].typeTag] += ByCopy;
    };
    for (const Use &use : uses) {
      const std::string spelling = grammar.file->slice(use.range);
      if (use.symbol == symbol)
        votes[spelling[1] == '<' ? spelling.substr(2, spelling.rfind('>') - 2) : memberOf(use)] +=
            ByHand;
      if (use.source)
        link(use.symbol, *use.source);
    }
    for (const Rule &rule : grammar.rules)
      if (!rule.action && rule.rhs.size() == 1)
        link(rule.lhs, rule.rhs[0]);
    std::set<std::string> ofParts;
    for (const Rule &rule : grammar.rules)
      for (const int part : rule.lhs == symbol ? rule.rhs : Sentence())
        if (ofParts.insert(grammar.symbols[part].typeTag).second)
          votes[grammar.symbols[part].typeTag] += ByPart;
    if (const auto set = lexerTags.find(symbol); set != lexerTags.end())
      votes[set->second] += ByLexer;
    for (const std::string &tag : tags) {
      votes[tag] +=
          llvm::StringRef(grammar.symbols[symbol].name).contains_insensitive(tag) ? ByName : 0;
      votes[tag] +=
          llvm::none_of(grammar.symbols, [&](const Symbol &each) { return each.typeTag == tag; })
              ? Idle
              : 0;
    }
    std::vector<std::string> ranked = tags;
    llvm::stable_sort(ranked, [&](auto &one, auto &other) { return votes[one] > votes[other]; });
    return ranked;
  }

  const RuleText text;
  const std::vector<Use> uses;

private:
  const Grammar &grammar;
  const LexerTags &lexerTags;
  const std::vector<std::string> tags;
};

Proposal declareTypes(const TagGuesser &guesser, const std::map<int, std::string> &tags) {
  const Grammar &grammar = guesser.text.grammar;
  Proposal proposal{{}, 0, "the types of the symbols"};
  for (const auto &[symbol, tag] : tags)
    proposal.edits.push_back(
        guesser.text.declare(typeDeclaration(grammar, symbol, tag), {"%token", "%type", "%nterm"}));
  for (const Use &use : guesser.uses)
    if (const auto tag = tags.find(use.symbol);
        tag != tags.end() && guesser.memberOf(use) == tag->second)
      proposal.edits.push_back({{use.range.end, use.after[1].range.end}, ""});
  return proposal;
}

/// The statement with $$ for the value, if it does nothing but hand that to a function or to
/// delete.
std::string disposalIn(const Use &use) {
  if (use.before.size() == 1 && use.before[0].text == "delete" && use.after.empty())
    return "delete $$;";
  const bool isCall = use.before.size() == 2 && use.before[1].text == "(" && use.after.size() == 1;
  return isCall && isIdentifier(use.before[0].text) ? std::string(use.before[0].text) + "($$);"
                                                    : "";
}

bool soundsLikeFreeing(llvm::StringRef code) {
  return llvm::any_of(
      std::array{"free", "delete", "destr", "drop", "release", "dispose", "unref", "discard"},
      [&](const char *word) { return code.contains_insensitive(word); });
}

} // namespace

std::vector<std::string> guessTags(const Grammar &grammar, const LexerTags &lexerTags, int symbol) {
  return TagGuesser(grammar, lexerTags).guess(symbol);
}

std::string typeDeclaration(const Grammar &grammar, int symbol, const std::string &tag) {
  const Symbol &own = grammar.symbols[symbol];
  return (own.isTerminal ? "%token <" : "%type <") + tag + "> " +
         (own.identifier.empty() ? own.name : own.identifier);
}

Proposals proposeTypes(const Grammar &grammar, const LexerTags &lexerTags) {
  const TagGuesser guesser(grammar, lexerTags);
  std::map<int, std::vector<std::string>> guesses;
  std::map<int, std::string> likeliest;
  for (const Use &use : guesser.uses)
    if (grammar.hasTypes && grammar.symbols[use.symbol].typeTag.empty() &&
        grammar.file->text[use.range.begin + 1] != '<' && !guesses.count(use.symbol)) {
      if ((guesses[use.symbol] = guesser.guess(use.symbol)).empty())
        return {};
      likeliest[use.symbol] = guesses[use.symbol][0];
    }
  if (likeliest.empty())
    return {};
  Proposals proposals = {declareTypes(guesser, likeliest)};
  for (size_t rank = 1; rank < maxDeclarationsTried; ++rank)
    for (const auto &[symbol, tags] : guesses)
      if (rank < tags.size() && proposals.size() < maxDeclarationsTried) {
        std::map<int, std::string> other = likeliest;
        other[symbol] = tags[rank];
        proposals.push_back(declareTypes(guesser, other));
      }
  return proposals;
}

Proposals proposeDestructors(const Grammar &grammar, const std::set<int> &discarded) {
  // By tag and code, the symbols that the actions dispose of so.
  std::map<std::string, std::map<std::string, std::set<int>>> disposals;
  for (const Use &use : findUses(grammar))
    if (const Symbol &symbol = grammar.symbols[use.symbol];
        !symbol.hasDestructor && soundsLikeFreeing(disposalIn(use)))
      disposals[symbol.typeTag][disposalIn(use)].insert(use.symbol);
  const RuleText text(grammar);
  Proposals proposals;
  // Other symbols of a type may hold what is not theirs to free, so the whole type comes second.
  for (const bool isForType : {false, true}) {
    Proposal proposal{{}, 0, "the destructors"};
    for (const auto &[tag, byCode] : disposals) {
      const auto &[code, freed] =
          *std::max_element(byCode.begin(), byCode.end(), [](auto &one, auto &other) {
            return one.second.size() < other.second.size();
          });
      std::set<int> ofType;
      for (int symbol = 0; symbol < int(grammar.symbols.size()); ++symbol)
        if (grammar.symbols[symbol].typeTag == tag && !tag.empty())
          ofType.insert(symbol);
      const bool takesType = !ofType.empty() && (isForType || ofType == freed);
      std::string targets = takesType ? " <" + tag + ">" : "";
      for (const int symbol : takesType ? std::set<int>() : freed)
        targets += " " + text.spell(symbol);
      if (llvm::any_of(takesType ? ofType : freed,
                       [&](int symbol) { return discarded.count(symbol); }))
        proposal.edits.push_back(
            text.declare(std::string("%destructor { ").append(code).append(" }").append(targets),
                         {"%token", "%type", "%nterm", "%destructor"}));
    }
    const auto textOf = [&](const Proposal &each) {
      return applyEdits(grammar.file->text, each.edits);
    };
    if (!proposal.edits.empty() && (proposals.empty() || textOf(proposals[0]) != textOf(proposal)))
      proposals.push_back(std::move(proposal));
  }
  return proposals;
}

} // namespace yf::rules
