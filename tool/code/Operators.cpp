#include "code/Operators.h"

#include <array>
#include <cmath>

namespace yf {

namespace {

using P = Precedence;

/// In the order of Op.
constexpr std::array<std::pair<std::string_view, Precedence>, 24> notations = {
    {{"", P::Unary},
     {"", P::Unary},
     {"-", P::Unary},
     {"~", P::Unary},
     {"!", P::Unary},
     {"+", P::Additive},
     {"-", P::Additive},
     {"*", P::Multiplicative},
     {"/", P::Multiplicative},
     {"%", P::Multiplicative},
     {"<<", P::Shift},
     {">>", P::Shift},
     {"&", P::BitAnd},
     {"|", P::BitOr},
     {"^", P::BitXor},
     {"<", P::Relational},
     {"<=", P::Relational},
     {">", P::Relational},
     {">=", P::Relational},
     {"==", P::Equality},
     {"!=", P::Equality},
     {"&&", P::And},
     {"||", P::Or},
     {"?", P::Conditional}}};

std::optional<Op> opNamed(std::string_view text, Op first, Op last) {
  for (auto op = size_t(first); op <= size_t(last); ++op)
    if (spelling(Op(op)) == text)
      return Op(op);
  return std::nullopt;
}

} // namespace

std::string_view spelling(Op op) { return notations[size_t(op)].first; }
Precedence precedenceOf(Op op) { return notations[size_t(op)].second; }
std::optional<Op> unaryOpNamed(std::string_view text) { return opNamed(text, Op::Negate, Op::Not); }
std::optional<Op> binaryOpNamed(std::string_view text) { return opNamed(text, Op::Add, Op::Or); }

bool isCommutative(Op op) {
  return op == Op::Add || op == Op::Multiply || isBitwise(op) || isEqualityTest(op) ||
         isShortCircuit(op);
}

const std::vector<MathFunction> &mathFunctions() {
  static const std::vector<MathFunction> functions = {
      {"pow", nullptr, std::pow},      {"sin", std::sin, nullptr},
      {"cos", std::cos, nullptr},      {"sqrt", std::sqrt, nullptr},
      {"exp", std::exp, nullptr},      {"log", std::log, nullptr},
      {"fabs", std::fabs, nullptr},    {"tan", std::tan, nullptr},
      {"floor", std::floor, nullptr},  {"ceil", std::ceil, nullptr},
      {"round", std::round, nullptr},  {"trunc", std::trunc, nullptr},
      {"fmod", nullptr, std::fmod},    {"hypot", nullptr, std::hypot},
      {"atan2", nullptr, std::atan2},  {"fmin", nullptr, std::fmin},
      {"fmax", nullptr, std::fmax},    {"atan", std::atan, nullptr},
      {"asin", std::asin, nullptr},    {"acos", std::acos, nullptr},
      {"log10", std::log10, nullptr},  {"log2", std::log2, nullptr},
      {"cbrt", std::cbrt, nullptr},    {"sinh", std::sinh, nullptr},
      {"cosh", std::cosh, nullptr},    {"tanh", std::tanh, nullptr},
      {"tgamma", std::tgamma, nullptr}};
  return functions;
}

const MathFunction *mathFunctionNamed(std::string_view name) {
  for (const MathFunction &function : mathFunctions())
    if (name == function.name)
      return &function;
  return nullptr;
}

} // namespace yf
