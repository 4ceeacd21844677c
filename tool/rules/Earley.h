// Earley's parser, which takes all that the rules derive, whatever Bison makes of their conflicts.
//
// Its input may hold nonterminals, so the stack of an LR run can stand for the tokens under it.
#pragma once

#include "rules/Samples.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

namespace yf::rules {

struct Production {
  int lhs = 0;
  Sentence rhs;
  float cost = 0; ///< In nats, of choosing it for its left side.
  bool endsParse = false;
};

/// A grammar's rules under their own numbers, useless ones too, and any that are added.
class Productions {
public:
  explicit Productions(const Grammar &grammar);

  void add(Production production);
  /// It keeps its number, and is never used.
  void remove(int rule);

  std::vector<Production> all;
  std::vector<std::vector<int>> byLhs; ///< By symbol. Those beyond the grammar's are tokens.
};

/// The state of a parse. A copy is cheap, and goes on by itself.
class Chart {
public:
  /// A parse of a phrase of any of these symbols. No phrase ends before `settled` symbols are read.
  /// The productions must outlive it.
  Chart(const Productions &productions, const Sentence &goals, size_t settled = 0);
  /// A parse of a sentence.
  explicit Chart(const Productions &productions, size_t settled = 0)
      : Chart(productions, {productions.all[0].lhs}, settled) {}

  /// False, with no change, if no sentence goes on so.
  bool read(int symbol);
  /// The position of the first symbol that cannot be read; none if all can.
  std::optional<size_t> read(const Sentence &symbols, size_t from = 0, size_t to = SIZE_MAX);
  /// As it was after that many symbols.
  Chart at(size_t length) const;

  /// The symbols that can be read next, in order.
  Sentence expected() const;
  /// The nonterminals that derive all that has been read.
  Sentence phrases() const;
  /// Of the likeliest derivation that starts with what has been read.
  float cost() const;
  /// How many items it has made.
  size_t work() const;

private:
  struct Item {
    int rule = 0;
    unsigned dot = 0, origin = 0;
    float cost = 0; ///< Of its rule and the symbols before the dot.
  };
  struct Column {
    std::vector<Item> items;
    llvm::DenseMap<int, llvm::SmallVector<unsigned, 2>> waiting; ///< Items, by their next symbol.
  };

  void addColumn(const std::vector<Item> &seeds);

  const Productions *productions;
  size_t settled;
  std::vector<std::shared_ptr<const Column>> columns;
  bool hasEnded = false; ///< By a rule that ends the parse, so that anything may follow.
};

/// Whether the symbols are all of a phrase of the goal.
bool derives(const Productions &productions, int goal, const Sentence &symbols);

} // namespace yf::rules
