// Terms that meet the examples only by memorising them, or with parts that do nothing.
#pragma once

#include "numbers/Target.h"

namespace yf::numbers {

/// Whether the results are a few codes, of which one example for each case is all there can be.
bool hasSmallResults(const Points &points);

/// The values of an input that holds nothing but the signs of operators, as a token such as ADDOP
/// does. One example of each is enough for a branch of one operation.
std::set<Word> signsAt(const Term &input, const Points &points);
constexpr unsigned oneOperation = 4;

/// Whether the term has a special case that only one point calls for.
bool isContrived(const Term &term, const Points &points);

/// Whether another value of the input, which is an Input term, changes the result at some point.
/// "a * b" reads a in vain where b is 0.
bool mattersAt(const Term &term, const Term &input, const Points &points);
/// Whether an input matters neither at the points nor far from them, as b in "a - b + b".
bool hasCancellingInput(const Term &term, const Points &points);

/// What some examples say about a slot.
struct Evidence {
  double bits = 0;
  size_t observations = 0; ///< Expected numbers and decisions that depend on the slot.
};

/// Whether the term has so many free constants that it would have met other examples as well.
bool memorises(const Term &term, const Evidence &evidence);

} // namespace yf::numbers
