// The examples' loop-free programs with every hole unknown, in a form for people.
#pragma once

#include "fill/GroupSearch.h"

namespace yf::fill {

class Listing {
public:
  Listing(search::SearchTools &tools, const judge::Cases &cases);

  /// One line for each step, and one for the outcome.
  std::string describe(const numbers::LiftedPath &path) const;
  /// "??add(3, 8)".
  std::string describeCall(unsigned slot, const std::vector<Word> &inputs) const;
  /// What --trace prints for one example.
  std::string describe(const numbers::Model &model) const;

  numbers::Unknowns unknowns;
  std::vector<std::unique_ptr<numbers::Model>> models;

private:
  std::string describeCall(unsigned slot, const std::vector<numbers::Source> &inputs) const;

  const Sketch &sketch;
  numbers::ModelSettings settings;
};

} // namespace yf::fill
