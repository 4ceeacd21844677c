// One look at the grammar through the compiler: Bison on a probe, and one parse of the result.
#pragma once

#include "analysis/Reader.h"
#include "analysis/Sketch.h"

namespace yf::analysis {

class Pass {
public:
  /// Types and functions go into the sketch.
  Pass(build::Builder &builder, const ProbePlan &plan, Sketch &sketch,
       std::set<std::string> requested);

  /// An empty Block if the action is not compiled.
  Syntax readAction(size_t action);
  /// The answer to a query of the plan, at a use of a hole or else anywhere: a Block, with ranges
  /// in the query's text. None if the compiler objects to it, or if the plan lacks it.
  std::optional<Syntax> ask(const std::string &query, std::optional<unsigned> use);
  /// The same for a query that is one expression.
  std::optional<Syntax> askValue(const std::string &query, std::optional<unsigned> use);
  /// Why there is no answer, and where in the query.
  std::optional<std::pair<std::string, size_t>> objection(const std::string &query,
                                                          std::optional<unsigned> use) const;
  /// Throws if an action that has holes has errors, or a hole's statement uses a declaration that
  /// Clang could not read and so took for an int. Errors elsewhere are for the user's own
  /// compiler to judge, since it may accept what Clang does not.
  void checkErrors() const;
  /// Whether Clang objects to any of the user's own code.
  bool hasErrors() const;
  /// Throws if some hole has no node in the sketch's actions.
  void checkHolesAreCompiled() const;
  /// Throws the error, after the compiler's first one, which may be its cause.
  [[noreturn]] void fail(const Diagnostic &problem) const;

  Sketch &sketch;
  Probe probe;
  const ParsedUnit unit;
  const Scope scope;
  TypeTable types;
  FunctionPool functions;

private:
  ActionReader *readerOf(size_t action);
  const Marks::Span *spanOf(const std::string &query, std::optional<unsigned> use) const;
  std::optional<Range> rangeOfAction(size_t action) const;
  void checkDeclarationsAround(unsigned use) const;
  [[noreturn]] void refuseUnread(unsigned use, CXCursor declaration) const;
  bool isInQuery(size_t offset) const;
  bool isOurs(const CompilerMessage &message) const;
  Location locate(const CompilerMessage &message) const;
  [[noreturn]] void refuseUncompiled(unsigned use) const;

  const Reading reading;
  std::map<size_t, ActionReader> readers;
  std::map<size_t, size_t> queryEnds; ///< By where each query begins in the parser.
};

} // namespace yf::analysis
