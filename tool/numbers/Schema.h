// A schema is an integer term whose constants are left open, such as "a / ? % ?". There are some
// 80,000 with three operators over two inputs, so each is kept as a few bytes of straight-line
// code: its instructions work on registers, which hold the inputs, then the constants, then the
// result of each instruction.
#pragma once

#include "code/Term.h"

#include <array>

namespace yf::numbers {

struct Schema {
  static constexpr unsigned maxInputs = 6, maxOperators = 3;
  static constexpr unsigned firstConstant = maxInputs, firstResult = firstConstant + maxOperators;
  static constexpr unsigned registerCount = firstResult + maxOperators;
  static bool isConstant(unsigned place) { return place >= firstConstant && place < firstResult; }

  struct Instruction {
    Op op;
    uint8_t left, right;
  };
  std::array<Instruction, maxOperators> code{};
  uint8_t operators = 0;
  uint8_t constants = 0; ///< Numbered in the order in which the code reads them.
  uint8_t result = 0;    ///< The register that holds the value.

  const Instruction &top() const { return code[operators - 1]; }
  /// The term with these inputs, which have one type, and these constants.
  TermPtr term(const Terms &inputs, const std::array<int64_t, maxOperators> &values) const;
};

/// Each schema with that many operators and at least one constant, likeliest first. Of those that
/// only regroup one another, as "a + ? + b" and "a + b + ?" do, there is one.
std::vector<Schema> listSchemas(unsigned inputs, unsigned operators);

} // namespace yf::numbers
