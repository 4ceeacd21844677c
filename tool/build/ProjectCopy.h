// The scratch copy of a project in which its own build runs, and what can be told from its files.
#pragma once

#include "build/Builder.h"
#include "build/TreeCopy.h"

namespace yf::build {

class ProjectCopy {
public:
  /// Throws a Failure if the grammar lies outside the root.
  ProjectCopy(Job &job, SourcePtr grammar, const std::string &root);

  const std::string &directory() const { return copy; }
  std::string grammarPath() const { return copy + "/" + grammarName; }
  /// The absolute spellings of the user's tree.
  const Words &originalNames() const { return names; }
  const Words &droppedBuilds() const { return contents.droppedBuilds; }
  /// Throws away all that builds have done.
  void renew();
  /// Makes the grammar newer than everything that was built from it.
  void writeGrammar(const std::string &text) const;
  /// Makes the parser newer than what was built from it, and the grammar no newer than it was.
  void writeParser(const std::string &path, const std::string &text,
                   const std::string &grammarText) const;
  /// What the build has made of a grammar that is a template; empty if that cannot be found.
  std::string readInstance(const Words &bisonOperands) const;
  /// Whether a build has made a parser from a text with the shims' marker.
  bool holdsNewParser() const;
  bool holdsGrammar(const std::string &text) const;

  PathMap userPaths() const;
  /// The user's file that a build's message means by this path.
  std::string userFile(const std::string &path) const;

  /// Two grammars in one directory may both be generated as y.tab.c.
  bool hasSiblingGrammar() const;
  /// The user's files that look as if Bison had made them from the grammar.
  Words generatedFiles() const;
  /// Whether any build file, those that CMake or configure wrote included, links libm.
  bool mentionsLibm() const;
  Words lexerSources(const std::string &prefix) const;

private:
  std::string userPath(const std::string &relative) const;

  Job &job;
  SourcePtr grammar;
  std::string root; ///< As the user spelt it.
  Words names;
  std::string copy;
  std::string grammarName; ///< Relative to the root.
  CopiedTree contents;
};

/// Whether the text has the word -lm.
bool namesLibm(std::string_view text);

} // namespace yf::build
