// Where marker values show in a program's output, and so what the expected output asks of them.
#pragma once

#include "numbers/Target.h"

namespace yf::numbers {

/// An unusual value that stands for the result of one step.
struct Marker {
  unsigned step = 0;
  const Type *type = nullptr;
  long double value = 0;
};

/// What a step's result must be for the output to be the expected one.
struct Check {
  unsigned step = 0;
  Target loose; ///< With the slack that the comparison allows.
  Target tight; ///< Without it, where the output's format can do without.
};

class OutputPattern {
public:
  OutputPattern(std::string_view output, const std::vector<Marker> &markers);

  /// Learns the precision from a run with other markers. False if that run's output differs in
  /// more than its markers.
  bool reconcile(const OutputPattern &other);
  /// None if no values make the output the expected one.
  std::optional<std::vector<Check>> checksFor(std::string_view expected, bool exact) const;
  bool hasFields() const { return !fields.empty(); }
  /// With "{t3}" for the result of step 3.
  std::string describe() const;

private:
  struct Printed {
    Marker marker;
    unsigned radix = 10; ///< 0 for a character.
    long double unit = 1;
    bool hasFixedUnit = true; ///< As with %.2f; %g keeps a number of digits instead.
    bool truncates = false;
  };
  template <class Finder> void split(std::string_view output, const Finder &findAt);
  static std::optional<Check> readField(const Printed &field, std::string_view &text, char next);

  std::vector<std::string> literals; ///< Before, between and after the fields.
  std::vector<Printed> fields;
};

} // namespace yf::numbers
