#include "driver/Report.h"

#include "support/Text.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/JSON.h>

#include <sys/resource.h>

namespace yf::driver {
namespace {

using Json = llvm::json::OStream;

/// JSON must be UTF-8, which a user's code and paths need not be.
void writeText(Json &json, const char *key, std::string_view text) {
  json.attribute(key, legacyToUtf8(text));
}

void writePlace(Json &json, const Location &where) {
  if (!where.file)
    return;
  writeText(json, "file", where.file->path);
  json.attribute("line", where.line());
}

void writeSeconds(Json &json, const std::string &key, double seconds) {
  json.attributeBegin(key);
  json.rawValue([&](llvm::raw_ostream &out) { out << llvm::format("%.4f", seconds); });
  json.attributeEnd();
}

template <class Items, class Write>
void writeObjects(Json &json, const char *key, const Items &items, Write write) {
  json.attributeArray(key, [&] {
    for (const auto &item : items)
      json.object([&] { write(json, item); });
  });
}

void writeHole(Json &json, const FilledHole &hole) {
  writeText(json, "name", hole.name);
  writeText(json, "code", hole.code);
  json.attribute("engine", engineName(hole.engine));
  if (hole.isLocked)
    json.attribute("locked", true);
  writePlace(json, hole.where);
}

void writeEdit(Json &json, const RepairEdit &edit) {
  writePlace(json, edit.where);
  writeText(json, "before", edit.before);
  writeText(json, "after", edit.after);
  json.attributeArray("fixes", [&] {
    for (const std::string &example : edit.fixes)
      json.value(legacyToUtf8(example));
  });
}

void writeMessage(Json &json, const Diagnostic &diagnostic) {
  writePlace(json, diagnostic.where);
  writeText(json, "message", diagnostic.message);
  writeText(json, "detail", diagnostic.detail);
}

void writeDoubt(Json &json, const Diagnostic &doubt) {
  writeMessage(json, doubt);
  json.attribute("is_note", doubt.severity == Severity::Note);
}

/// Each note becomes a part of the detail of what it follows.
Diagnostics foldNotes(const Diagnostics &diagnostics) {
  Diagnostics folded;
  for (const Diagnostic &diagnostic : diagnostics) {
    if (diagnostic.severity != Severity::Note || folded.empty()) {
      folded.push_back(diagnostic);
      continue;
    }
    std::string &detail = folded.back().detail;
    detail.append(detail.empty() || endsWith(detail, "\n") ? "" : "\n").append(render(diagnostic));
  }
  return folded;
}

void writeCosts(Json &json, const Job &job) {
  json.attribute("builds", job.costs.builds.load());
  json.attribute("runs", job.costs.runs.load());
  json.attribute("search_runs", job.costs.searchRuns.load());
  json.attribute("forked_runs", job.costs.forkedRuns.load());
  json.attribute("solver_queries", job.costs.solverQueries.load());
  json.attribute("oracle_questions", job.costs.oracleQuestions.load());
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  json.attribute("peak_memory_bytes", int64_t(usage.ru_maxrss) * 1024);
  json.attributeObject("seconds", [&] {
    double rest = job.secondsSpent();
    for (const auto &[phase, seconds] : job.phaseSeconds()) {
      writeSeconds(json, phase, seconds);
      rest -= seconds;
    }
    writeSeconds(json, "other", std::max(rest, 0.0));
  });
}

void writeCoverage(Json &json, const inputs::Coverage &coverage) {
  json.attributeObject("coverage", [&] {
    json.attribute("rules", int64_t(coverage.rules));
    json.attribute("rules_covered", int64_t(coverage.rulesCovered));
    json.attribute("derivations", int64_t(coverage.derivations));
    json.attribute("missed_rules", llvm::json::Array(coverage.missedRules));
  });
}

const char *statusName(const Failure *failure) {
  if (failure == nullptr)
    return "ok";
  return exitStatus(*failure) == 1 ? "no-answer" : "error";
}

} // namespace

std::string formatReport(const Report &report, const Job &job, const Failure *failure) {
  std::string text;
  llvm::raw_string_ostream out(text);
  Json json(out, 2);
  json.object([&] {
    json.attribute("status", statusName(failure));
    writeObjects(json, "errors",
                 failure != nullptr ? foldNotes(failure->diagnostics) : Diagnostics(),
                 writeMessage);
    writeObjects(json, "holes", report.holes, writeHole);
    writeObjects(json, "edits", report.edits, writeEdit);
    writeObjects(json, "rivals", foldNotes(report.rivals), writeDoubt);
    writeObjects(json, "unchecked", report.unchecked, writeDoubt);
    json.attribute("examples", int64_t(report.examples));
    json.attribute("needed_slack", report.neededSlack);
    if (report.coverage)
      writeCoverage(json, *report.coverage);
    if (report.audit)
      json.attributeObject("audit", [&] {
        writeObjects(json, "findings", report.audit->findings, writeMessage);
        writeObjects(json, "unshown", report.audit->unshown, writeMessage);
        json.attribute("changes", int64_t(report.audit->changes));
        json.attribute("new_tests", int64_t(report.audit->newTests));
      });
    json.attribute("refutations", report.refutations);
    writeCosts(json, job);
  });
  return out.str() + "\n";
}

int exitStatus(const Failure &failure) { return failure.foundNoAnswer() ? 1 : 2; }

const char *engineName(judge::Engine engine) {
  if (engine == judge::Engine::Auto)
    return "auto";
  return engine == judge::Engine::Cvc5 ? "cvc5" : "enum";
}

} // namespace yf::driver
