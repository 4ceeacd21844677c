// The rewrite patterns of patterns.txt, as trees. The head of that file describes their language.
#pragma once

#include "support/Source.h"

#include <llvm/ADT/StringMap.h>

#include <optional>

namespace yf::edits {

struct Primitive;

/// C with metavariables. It is either matched against code or instantiated.
struct Shape {
  enum class Kind : uint8_t {
    Code,         ///< The template that has this name, such as "+", "if" or "yyerror".
    Metavariable, ///< Any tree.
    Head,         ///< F(A, B): any template, with these parts.
    Field,        ///< P->F: any field.
    Run,          ///< X...: any number of statements or arguments, held as a Block.
    Function      ///< A primitive or a definition. It has any number of values.
  };
  Kind kind = Kind::Code;
  std::string name;
  std::vector<Shape> parts;
  bool isStatement = false;
  const Primitive *primitive = nullptr;
};

/// Holds for each value of `subject` that `shape` matches.
struct Condition {
  Shape subject, shape;
  bool isNegated = false;
};

/// One edit, or one case of a definition.
struct Clause {
  std::vector<Shape> inputs;
  std::vector<Condition> conditions;
  std::vector<Shape> outputs;
  bool needsWhole = false; ///< It applies to all of the code, and not to a part.
};

struct Pattern {
  std::string name;
  /// In nats. All that the pattern makes of some code shares that probability.
  float cost = 0;
  std::optional<float> costInFill;
  Range costRange; ///< In the text, for a fit to write to.
  std::vector<Clause> edits;
};

struct PatternSet {
  /// Those of patterns.txt.
  static const PatternSet &stock();
  /// Throws a Failure at the first mistake.
  static PatternSet parse(std::string_view text);

  std::vector<Pattern> patterns;
  llvm::StringMap<std::vector<Clause>> definitions;
};

} // namespace yf::edits
