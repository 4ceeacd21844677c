// The examples' loop-free programs with every hole unknown, in a form for people.
#pragma once

#include "search/GroupSearch.h"

namespace yf {

class Listing {
public:
  Listing(SearchTools &tools, const Cases &cases);

  /// One line for each step, and one for the outcome.
  std::string describe(const LiftedPath &path) const;
  /// "??add(3, 8)".
  std::string describeCall(unsigned slot, const std::vector<Word> &inputs) const;
  /// What --trace prints for one example.
  std::string describe(const Model &model) const;

  Unknowns unknowns;
  std::vector<std::unique_ptr<Model>> models;

private:
  std::string describeCall(unsigned slot, const std::vector<Source> &inputs) const;

  const Sketch &sketch;
  ModelSettings settings;
};

} // namespace yf
