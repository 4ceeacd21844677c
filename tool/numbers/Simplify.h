// A solved constant is just one of the values that meet the examples, and a schema may have parts
// that the answer does not need.
#pragma once

#include "numbers/Target.h"

namespace yf::numbers {

using TermTest = llvm::function_ref<bool(const TermPtr &)>;

/// To a multiple of ten to that power, as the literal would have it.
long double roundTo(long double number, int exponent, long double (*round)(long double) = roundl);
/// A solved constant of this type is tried with up to so many decimals.
inline int mostDecimals(const Type *type) { return type->isReal() ? 6 : 0; }

/// The number of that type with the fewest digits in the range, or a likelier power of two.
std::optional<long double> simplestIn(const Target &range, const Type *type);

/// The term with as few parts and as round constants as `meets` lets it have.
TermPtr simplify(TermPtr term, TermTest meets);

/// The term with one free integer constant made one more or one less, where `meets` allows that.
Terms neighboursOf(const TermPtr &term, TermTest meets);

} // namespace yf::numbers
