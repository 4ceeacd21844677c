#include "smt/Reply.h"

#include "support/Text.h"

#include <llvm/ADT/APInt.h>
#include <llvm/ADT/StringRef.h>

#include <charconv>

namespace yf::smt {
namespace {

constexpr unsigned deepestNesting = 500;

struct Unreadable {};

struct Expression {
  std::string atom; ///< Empty for a list.
  std::vector<Expression> items;

  const Expression &at(size_t index) const {
    if (index >= items.size())
      throw Unreadable{};
    return items[index];
  }
  const std::string &head() const { return atom.empty() ? at(0).atom : atom; }
};

Expression parse(std::string_view &text, unsigned depth) {
  text = trimStart(text);
  if (text.empty() || text[0] == ')' || depth > deepestNesting)
    throw Unreadable{};
  Expression expression;
  if (text[0] != '(') {
    expression.atom = text.substr(0, text.find_first_of(" \t\r\n()"));
    text.remove_prefix(expression.atom.size());
    return expression;
  }
  text.remove_prefix(1);
  for (text = trimStart(text); text.substr(0, 1) != ")"; text = trimStart(text))
    expression.items.push_back(parse(text, depth + 1));
  text.remove_prefix(1);
  return expression;
}

/// Modulo 2 to the 64; a constant that did not fit fails the check later.
Word readLiteral(const Expression &expression) {
  llvm::StringRef head = expression.head();
  if (head == "true" || head == "false")
    return head == "true";
  if (head == "-")
    return -readLiteral(expression.at(1));
  const unsigned radix = head.consume_front("#b") ? 2 : head.consume_front("#x") ? 16 : 10;
  llvm::APInt number;
  if (head.getAsInteger(radix, number))
    throw Unreadable{};
  return number.zextOrTrunc(64).getZExtValue();
}

double readReal(const Expression &expression) {
  const std::string &head = expression.head();
  if (head == "-")
    return -readReal(expression.at(1));
  if (head == "/")
    return readReal(expression.at(1)) / readReal(expression.at(2));
  double real = 0;
  if (std::from_chars(head.data(), head.data() + head.size(), real).ec != std::errc())
    throw Unreadable{};
  return real;
}

TermPtr readNumber(const Expression &expression, const Type *type, unsigned width) {
  if (type->isReal())
    return makeNumber(type, readReal(expression));
  const unsigned spare = 64 - width;
  const Word word = readLiteral(expression) << spare;
  return makeConstant(type, {type->isSigned ? Word(int64_t(word) >> spare) : word >> spare});
}

/// `number` is that of the unknown.
TermPtr readTerm(const Expression &expression, const Space &space, size_t number,
                 unsigned nonterminal) {
  const Nonterminal &symbol = space.nonterminals[nonterminal];
  if (symbol.allowsAnyConstant && expression.head() == constantName(number, nonterminal))
    return readNumber(expression.at(1), symbol.type, 8 * unsigned(symbol.type->size));
  for (size_t position = 0; position < symbol.productions.size(); ++position) {
    if (expression.head() != productionName(number, nonterminal, position))
      continue;
    const Production &production = symbol.productions[position];
    const size_t first = expression.items.size() - production.operands.size();
    Terms operands;
    for (const unsigned operand : production.operands)
      operands.push_back(readTerm(expression.at(first + operands.size()), space, number, operand));
    return substitute(production.pattern, Term::Kind::Blank, operands);
  }
  throw Unreadable{};
}

const Expression &bodyOf(const Expression &reply, const std::string &name) {
  for (const Expression &definition : reply.items)
    if (definition.head() == "define-fun" && definition.at(1).atom == name)
      return definition.at(4);
  throw Unreadable{};
}

} // namespace

std::optional<Terms> readReply(std::string_view text, const Query &query,
                               const std::vector<Signature> &signatures) {
  try {
    const Expression reply = parse(text, 0);
    Terms terms;
    for (const UnknownFunction &unknown : query.unknowns) {
      const Expression &body = bodyOf(reply, signatures[terms.size()].name);
      terms.push_back(makeConversion(
          unknown.result, readTerm(body, unknown.space, terms.size(), unknown.space.start)));
    }
    return terms;
  } catch (const Unreadable &) {
    return std::nullopt;
  }
}

std::optional<Terms> readValues(std::string_view text, const std::vector<const Type *> &types,
                                const Theory &theory) {
  try {
    const Expression reply = parse(text, 0);
    Terms values;
    for (const Type *type : types)
      values.push_back(readNumber(reply.at(values.size()).at(1), type, theory.widthOf(type)));
    return values;
  } catch (const Unreadable &) {
    return std::nullopt;
  }
}

} // namespace yf::smt
