// How the grammar calls its functions: in its own actions, and in the holes filled so far.
#pragma once

#include "prior/Hints.h"
#include "rewrite/Write.h"

#include <map>

namespace yf {

/// What is passed for one parameter. Calls in rules like the hole's weigh more.
struct Habit {
  enum class Kind { Input, Null, Constant, Computed };
  std::map<Kind, unsigned> weights;
  std::vector<std::pair<TermPtr, unsigned>> constants;
  unsigned total = 0;

  /// From 0 for what is mostly passed to 2 for what never is.
  unsigned surprise(Kind kind) const;
  bool takesSymbols() const;
};

class Habits {
public:
  Habits(const Sketch &sketch, const Completion &filled, const Hints &hints);

  const Habit &of(const Function &function, size_t parameter) const;
  /// From 1 for a function that is asked for or usual here, to 4 for one used only elsewhere.
  unsigned cost(const Function &function) const;

private:
  void add(const Function &function, size_t parameter, Habit::Kind kind, const TermPtr &constant,
           unsigned weight);

  const Hints &hints;
  std::map<std::pair<unsigned, size_t>, Habit> habits;
  std::map<unsigned, unsigned> nearbyCalls;
  unsigned mostNearbyCalls = 0;
  Habit none;
};

} // namespace yf
