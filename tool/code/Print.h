// Terms as the C that a person would type.
#pragma once

#include "code/Literal.h"
#include "code/Template.h"

namespace yf {

struct Code {
  std::string text;
  Precedence precedence = Precedence::Postfix;
};

struct PrintStyle {
  std::vector<Code> inputs;
  bool isCxx = false;
  bool movesItself = false; ///< With api.value.automove, "$1" needs no std::move.
  bool bracesEveryBody = false;
  bool checksArithmetic = false;      ///< Trees trap on overflow. Needs our runtime.
  const SourceFile *source = nullptr; ///< Trees that have an origin are copied from here.
  std::string target;                 ///< What the code is assigned to.
};

/// Leaves a conversion at the top to the context. A Sequence is joined by "; " and, like any other
/// term, has no final semicolon.
Code printTerm(const Term &term, const PrintStyle &style);

/// The code of each Computed part.
std::vector<Code> printNumbers(const Term &compiled, const PrintStyle &style);

/// The code in parentheses if it binds looser than this.
std::string atLeast(const Code &code, Precedence precedence);

/// The code as the operand of `op` at that position, in parentheses if C or -Wall needs them.
std::string asOperand(const Code &code, Op op, unsigned position);

} // namespace yf
