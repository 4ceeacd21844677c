#include "prior/Hints.h"

#include "prior/Words.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace yf::prior {
namespace {

void addToken(Hints &hints, const Grammar &grammar, int number) {
  const Symbol &symbol = grammar.symbols[number];
  if (!symbol.isTerminal)
    return;
  hints.tokens.insert(number);
  if (!symbol.literal.empty())
    hints.words.insert(llvm::StringRef(symbol.literal).lower());
  for (const std::string &word : wordsOf(symbol.identifier))
    if (unsigned value = 0; llvm::to_integer(word, value, 10))
      hints.numbers.insert(value);
    else if (word.size() > 1 && word != "tok" && word != "token" && word != "op")
      hints.words.insert(word);
}

void addOperations(Hints &hints, const Sketch &sketch, const Hole &hole) {
  std::set<std::string> spelt = hints.words;
  bool isUnary = llvm::count_if(hole.parameters, [](const auto &each) {
                   return each.role == analysis::Parameter::Role::Argument;
                 }) == 1;
  for (const auto &[op, words] : operatorsNamedBy(spelt))
    if (op == Op::Negate ? isUnary : op != Op::Subtract || !isUnary) {
      hints.operators.insert(op);
      hints.words.insert(words.begin(), words.end());
    }
  if (namesAny("? if min max abs", spelt))
    hints.operators.insert(Op::Choose);
  for (const auto &[name, names] : {std::pair("pow", "^ ** power"), std::pair("log", "ln"),
                                    std::pair("fmod", "% mod"), std::pair("fabs", "abs |")})
    if (namesAny(names, spelt))
      spelt.insert(name);
  for (const MathFunction *function : sketch.math)
    if (spelt.count(function->name))
      hints.math.insert(function);
}

bool isAboutBits(const Hints &hints, const Sketch &sketch, const Hole &hole) {
  if (!hints.operators.empty() && llvm::all_of(hints.operators, worksOnBits))
    return true;
  bool isUnsigned = hole.result->kind == Type::Kind::Integer && !hole.result->isSigned;
  int balance = 0;
  for (const analysis::Syntax &action : sketch.actions)
    analysis::forEachNode(action, [&](const analysis::Syntax &node) {
      if (node.kind == analysis::Syntax::Kind::Constant && node.range.size() > 2)
        balance += sketch.grammar.file->text[node.range.begin] == '0' && node.type &&
                   node.type->isIntegral();
      bool isInfix =
          node.kind == analysis::Syntax::Kind::Binary && node.type && node.type->isNumber();
      if (std::optional<Op> op = isInfix ? binaryOpNamed(node.text) : std::nullopt)
        balance += worksOnBits(*op) ? 1 : *op == Op::Multiply || *op == Op::Divide ? -1 : 0;
    });
  return balance > (isUnsigned ? -1 : 0);
}

bool isNamedNumber(const analysis::Syntax &node) {
  return node.kind == analysis::Syntax::Kind::Constant && node.constant &&
         node.constant->type->isIntegral() && !node.constant->name.empty();
}

/// Where a value goes: a function's parameter, or whatever is assigned in the rules of a symbol.
struct Destination {
  std::string callee;
  size_t position = 0;
};

template <class Visitor> void forEachDestination(const Sketch &sketch, const Visitor &visitor) {
  for (size_t i = 0; i < sketch.actions.size(); ++i) {
    auto head = size_t(sketch.grammar.rules[sketch.grammar.actions[i].hostRule].lhs);
    analysis::forEachNode(sketch.actions[i], [&](const analysis::Syntax &parent) {
      using Kind = analysis::Syntax::Kind;
      for (size_t at = 0; at < parent.children.size(); ++at) {
        if (parent.kind == Kind::Call)
          visitor(parent.children[at], Destination{parent.text, at});
        else if (parent.kind == Kind::Conditional || parent.kind == Kind::Aggregate ||
                 parent.text == "=" || parent.text == "==" || parent.text == "!=")
          visitor(parent.children[at], Destination{{}, head});
      }
    });
  }
}

void addSymbols(Hints &hints, const Sketch &sketch, const Hole &hole) {
  if (!hole.result->isIntegral())
    return;
  std::vector<Destination> own;
  std::vector<std::pair<Destination, TermPtr>> others;
  forEachDestination(sketch, [&](const analysis::Syntax &node, const Destination &destination) {
    if (node.kind == analysis::Syntax::Kind::Hole &&
        &sketch.holes[sketch.holeOfUse[node.index]] == &hole)
      own.push_back(destination);
    else if (isNamedNumber(node))
      others.emplace_back(destination, node.constant);
  });
  for (const auto &[destination, constant] : others)
    for (const Destination &mine : own)
      if (mine.callee == destination.callee && mine.position == destination.position)
        hints.symbols.push_back(constant);
  hints.areSymbolsUsual = !hints.symbols.empty();
  bool isConstantHole = hole.inputs.empty() && !own.empty();
  std::set<analysis::NamedConstant::Origin> families;
  for (const analysis::NamedConstant &constant : sketch.constants)
    if (llvm::any_of(hints.symbols, [&](auto &seen) { return seen->name == constant.term->name; }))
      families.insert(constant.origin);
  for (const analysis::NamedConstant &constant : sketch.constants)
    if (constant.term->type->isIntegral() && !constant.term->name.empty() &&
        (families.count(constant.origin) || isConstantHole))
      hints.symbols.push_back(constant.term);
}

} // namespace

bool Hints::isFollowedBy(const Term &term) const {
  return anyPart(term, [&](const Term &part) {
    return part.kind == Term::Kind::Operation ? operators.count(part.op) : math.count(part.math);
  });
}

bool Hints::suggests(const Term &constant, const Sketch &sketch) const {
  if (constant.name.empty() || !constant.type->isIntegral())
    return false;
  for (int token : tokens) {
    const Symbol &symbol = sketch.grammar.symbols[token];
    bool isSpelt =
        symbol.isCharacter ? constant.name[0] == '\'' : endsWith(constant.name, symbol.identifier);
    if (isSpelt && Word(symbol.tokenNumber) == constant.value.word)
      return true;
  }
  return false;
}

Hints gatherHints(const Sketch &sketch, const Hole &hole) {
  Hints hints;
  const Grammar &grammar = sketch.grammar;
  std::vector<int> rules;
  if (hole.rule)
    rules.push_back(*hole.rule);
  for (unsigned use : hole.uses)
    rules.push_back(grammar.actions[grammar.holes[use].action].hostRule);
  for (const int number : rules) {
    const Rule &rule = grammar.rules[number];
    for (int symbol : rule.rhs)
      addToken(hints, grammar, symbol);
    if (const std::string sign = signSpeltBy(grammar, rule); !sign.empty()) {
      for (const char half : sign)
        hints.words.erase({half});
      hints.words.insert(sign);
    }
    if (rule.precedenceSymbol)
      addToken(hints, grammar, *rule.precedenceSymbol);
  }
  addOperations(hints, sketch, hole);
  addSymbols(hints, sketch, hole);
  hints.isAboutBits = isAboutBits(hints, sketch, hole);
  return hints;
}

} // namespace yf::prior
