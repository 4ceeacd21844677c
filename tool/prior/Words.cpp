#include "prior/Words.h"

#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>

namespace yf::prior {
namespace {

struct OperatorNames {
  Op op;
  const char *names;
};

constexpr std::array<OperatorNames, 21> operatorNames = {{
    {Op::Add, "+ ++ += plus add sum inc incr"},
    {Op::Subtract, "- -- -= minus sub subtract dec decr"},
    {Op::Negate, "- minus neg negate uminus umin"},
    {Op::Multiply, "* *= times mul mult multiply star"},
    {Op::Divide, "/ // /= div divide slash over"},
    {Op::Remainder, "% %= mod rem modulo percent"},
    {Op::ShiftLeft, "<< <<= shl lsh lshift sll"},
    {Op::ShiftRight, ">> >>= shr rsh rshift srl sar"},
    {Op::BitAnd, "& &= and band amp bitand"},
    {Op::BitOr, "| |= or bor pipe bitor"},
    {Op::BitXor, "^ ^= xor caret"},
    {Op::Complement, "~ tilde compl bnot not"},
    {Op::Less, "< lt less"},
    {Op::LessEqual, "<= le leq lte"},
    {Op::Greater, "> gt greater"},
    {Op::GreaterEqual, ">= ge geq gte"},
    {Op::Equal, "== = eq equal equals"},
    {Op::NotEqual, "!= <> ne neq"},
    {Op::And, "&& & and land"},
    {Op::Or, "|| | or lor"},
    {Op::Not, "! not lnot bang"},
}};

llvm::SmallVector<llvm::StringRef> split(llvm::StringRef names) {
  llvm::SmallVector<llvm::StringRef> parts;
  names.split(parts, ' ');
  return parts;
}

} // namespace

bool namesAny(llvm::StringRef names, const std::set<std::string> &words) {
  return llvm::any_of(split(names), [&](llvm::StringRef name) { return words.count(name.str()); });
}

std::map<Op, std::vector<std::string>> operatorsNamedBy(const std::set<std::string> &words) {
  std::map<Op, std::vector<std::string>> named;
  for (const auto &[op, names] : operatorNames)
    if (namesAny(names, words))
      for (const llvm::StringRef name : split(names))
        if (llvm::isAlpha(name[0]))
          named[op].push_back(name.str());
  return named;
}

std::vector<std::string> signsNamedBy(const std::string &word) {
  std::vector<std::string> signs;
  for (const OperatorNames &entry : operatorNames)
    if (const std::string sign = split(entry.names)[0].str();
        isLetter(word[0]) && namesAny(entry.names, {word}) && !llvm::is_contained(signs, sign))
      signs.push_back(sign);
  return signs;
}

std::string signSpeltBy(const Grammar &grammar, const Rule &rule) {
  for (size_t i = 1; i < rule.rhs.size(); ++i) {
    const Symbol &first = grammar.symbols[rule.rhs[i - 1]], &second = grammar.symbols[rule.rhs[i]];
    const auto isSpelt = [&](const OperatorNames &entry) {
      return namesAny(entry.names, {first.literal + second.literal});
    };
    if (first.isCharacter && second.isCharacter && llvm::any_of(operatorNames, isSpelt))
      return first.literal + second.literal;
  }
  return "";
}

bool nameOneOperator(const std::string &left, const std::string &right) {
  static const llvm::StringMap<uint32_t> operators = [] {
    llvm::StringMap<uint32_t> sets;
    for (const OperatorNames &entry : operatorNames)
      for (const llvm::StringRef name : split(entry.names))
        sets[name] |= 1U << unsigned(entry.op);
    return sets;
  }();
  const uint32_t named = operators.lookup(left);
  // Two signs, such as "+" and "+=", are two things.
  return named && (isLetter(left[0]) || isLetter(right[0])) && (named & operators.lookup(right));
}

std::vector<std::string> wordsOf(std::string_view identifier) {
  std::vector<std::string> words;
  char previous = '_';
  for (char letter : identifier) {
    bool startsHump = letter >= 'A' && letter <= 'Z' && previous >= 'a' && previous <= 'z';
    if (llvm::isAlnum(letter) && (!llvm::isAlnum(previous) || startsHump))
      words.emplace_back();
    if (llvm::isAlnum(letter))
      words.back() += llvm::toLower(letter);
    previous = letter;
  }
  return words;
}

bool resembles(std::string_view identifier, const std::set<std::string> &words) {
  for (const std::string &part : wordsOf(identifier))
    for (llvm::StringRef word : words)
      if (word == part || (std::min(word.size(), part.size()) >= 3 &&
                           (startsWith(word, part) || llvm::StringRef(part).contains(word))))
        return true;
  return false;
}

} // namespace yf::prior
