// Each option once: how it is spelt, what --help says of it, and what it sets.
#pragma once

#include "driver/Options.h"

namespace yf::driver {

/// An option as it was given.
struct Given {
  std::string spelling;
  std::string value;
};

struct OptionSpec {
  const char *letter; ///< Or null.
  const char *name;
  const char *valueName; ///< Null if it takes no value.
  const char *help;
  void (*apply)(Options &, const Given &);
};

struct OptionGroup {
  const char *title;
  std::vector<OptionSpec> options;
};

std::vector<OptionGroup> optionTable();

/// The failure for a call that is wrong.
Failure badCall(std::string message);

} // namespace yf::driver
