// Repairs that change the grammar's text beyond one action: its precedences, rules and
// declarations. Each is screened in memory, and then built and run.
#pragma once

#include "judge/Case.h"
#include "repair/Probes.h"
#include "repair/Repair.h"
#include "rules/Screen.h"

namespace yf::repair {

/// Null if Bison or the compiler refuses the text.
std::unique_ptr<build::Executable> buildIfSound(Job &job, build::Builder &builder,
                                                const std::string &text);

class RuleRepairer {
public:
  /// The oracle's answers are added to the examples. If one refutes an edit, no
  /// more are tried, and the examples must be read anew.
  RuleRepairer(const judge::SearchContext &context, explain::ParsedExamples &parsed,
               const RepairOptions &options);

  // Each gives nothing if none of its edits serves, or if the one that does needs --rules.
  std::optional<Repair> mendPrecedence(float maxCost = HUGE_VALF);
  std::optional<Repair> mendRefusals();
  std::optional<Repair> turnRecursion();
  std::optional<Repair> addDestructor();
  std::optional<Repair> renumberReferences();

  bool hasNewExamples() const { return examples.size() > parsed.runs.size(); }

  /// Notes on an edit that would have served with --rules, or that got furthest.
  Diagnostics advice;
  /// What that edit changes, if it is known to meet every example.
  std::optional<std::string> provenFault;

private:
  using Proposer = rules::Proposals (*)(const LrGrammar &, const rules::Samples &);
  /// The edits that have been made so far, each of which left some syntax error.
  struct Progress {
    std::vector<Fix> fixes;
    std::vector<std::string> open; ///< The alternatives that wait for an action.
  };

  std::optional<Repair> tryScreened(Proposer propose, float maxCost);
  std::optional<Repair> tryPlain(const rules::Proposals &proposals);
  std::optional<Repair> closeGaps(const LrGrammar &parser, const rules::Samples &samples,
                                  const Progress &progress);
  std::optional<Repair> complete(const LrGrammar &parser, const rules::Variant &variant,
                                 Progress progress, size_t mostCandidates);
  std::optional<Repair> deliver(Repair repair, bool needsRulesOption);
  /// Null unless the text builds and meets these examples.
  std::unique_ptr<build::Executable> passing(const std::string &text,
                                             const std::vector<size_t> &wanted);
  bool meets(build::Executable &program, const std::vector<size_t> &wanted);
  /// Adds the inputs that show the change, and any rival. False if the oracle refutes it.
  bool examine(Repair &repair, const LrGrammar &base, const rules::Variant &variant,
               rules::Screen &others);
  std::optional<Diagnostic> compare(const Repair &repair, const LrGrammar &base,
                                    const rules::Variant &variant, const rules::Variant &rival,
                                    std::vector<Probe> &probes);

  const judge::SearchContext &context;
  Job &job;
  explain::ParsedExamples &parsed;
  std::vector<Example> &examples;
  const RepairOptions &options;
  std::vector<size_t> all, failing;
  std::vector<size_t> forRules; ///< The examples that pass or do not parse.
  std::optional<Prober> prober;
  std::unique_ptr<build::Executable> built; ///< Of the edit that is being examined, if any.
  size_t completions = 0;
};

} // namespace yf::repair
