// The names and properties of C's operators and of libm's functions.
#include "code/Term.h"

#include <array>
#include <cmath>

namespace yf {

std::string_view spelling(Op op) {
  static constexpr std::array<std::string_view, 24> spellings = {
      "",  "",  "-", "~", "!",  "+", "-",  "*",  "/",  "%",  "<<", ">>",
      "&", "|", "^", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "?"};
  return spellings[size_t(op)];
}

static std::optional<Op> opNamed(std::string_view text, Op first, Op last) {
  for (auto op = size_t(first); op <= size_t(last); ++op)
    if (spelling(Op(op)) == text)
      return Op(op);
  return std::nullopt;
}

std::optional<Op> unaryOpNamed(std::string_view text) { return opNamed(text, Op::Negate, Op::Not); }
std::optional<Op> binaryOpNamed(std::string_view text) { return opNamed(text, Op::Add, Op::Or); }

bool isComparison(Op op) { return op >= Op::Less && op <= Op::NotEqual; }

bool isCommutative(Op op) {
  return op == Op::Add || op == Op::Multiply || (op >= Op::BitAnd && op <= Op::BitXor) ||
         (op >= Op::Equal && op <= Op::Or);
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
