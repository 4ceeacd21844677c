// Grammars that are analysed and never built.
#pragma once

#include "prior/Precedents.h"
#include "support/Job.h"

namespace yf::rank {

struct Project {
  std::string name;
  std::unique_ptr<Sketch> sketch;
  std::unique_ptr<components::Catalog> catalog;
  std::unique_ptr<prior::GrammarModel> model;
};

/// Each line of the list has a grammar's path, "c" or "c++", the compiler's flags and Bison's
/// flags, with tabs between them. All but the path may be left out. One that cannot be read is
/// reported and skipped.
std::vector<Project> readCorpus(Job &job, const std::string &listPath);

} // namespace yf::rank
