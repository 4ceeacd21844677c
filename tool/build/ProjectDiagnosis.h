// Says why a project's own build has not done what was needed of it.
#pragma once

#include "build/Builder.h"
#include "build/ProjectCopy.h"
#include "build/Shims.h"

namespace yf::build {

/// Each method is about the last build.
struct ProjectDiagnosis {
  std::string describeBuild() const { return "the build " + quote(options.buildCommand); }
  /// The file beside the grammar from which it seems to be generated; empty if there is none.
  std::string grammarTemplate() const;
  /// For a build that has ended with an error of its own.
  Failure buildFailure(const ProcessResult &result) const;
  /// `text` is the grammar that it was given.
  Failure explain(const std::string &text, const ProcessResult &result, bool hasRunBison) const;

  const std::string path; ///< Of the user's grammar.
  const BuildOptions &options;
  const ProjectCopy &project;
  const Shims &shims;
};

/// Whether a compiler that no shim has seen has stumbled over a probe's marker.
bool showsMarker(const ProcessResult &result);

} // namespace yf::build
