// The course of a job with a lock: its code is tried first, and only what fails is searched for.
#include "analysis/OneLine.h"
#include "driver/Diff.h"
#include "driver/Output.h"
#include "driver/Session.h"
#include "driver/Verify.h"
#include "grammar/MissingActions.h"
#include "grammar/Template.h"
#include "lock/Sites.h"
#include "rules/Symbols.h"
#include "run/Trial.h"
#include "spec/Match.h"
#include "support/Files.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/Sequence.h>
#include <llvm/ADT/SetOperations.h>

#include <cmath>
#include <filesystem>

namespace yf::driver {
namespace {

using lock::SiteSet;

bool endsJob(const Failure &failure) { return failure.kind == Failure::Kind::Interrupted; }

class LockedFill {
public:
  LockedFill(Session &session, const SourcePtr &lockFile)
      : session(session), job(session.job), options(session.options),
        isGrammarTemplate(isTemplate(options.grammarPath)), sketched(session.grammar),
        grammar(sketched.file->original ? sketched.file->original : sketched.file,
                isGrammarTemplate),
        lock(lockFile, isGrammarTemplate), sites(grammar, lock, options.fillMissing) {}

  std::string fill() {
    const SiteSet missing = sites.withNamesakes(sites.unlocked());
    // Bison need not read what it is about to build.
    const bool isUpToDate = missing.empty() && sites.text({}) == lock.file->text;
    lock::checkLock(job, lock, grammar, !isUpToDate);
    if (!missing.empty() && options.locked)
      throw lacksCode();
    if (!missing.empty())
      return refill(missing);
    try {
      return proveLocked();
    } catch (Failure &failure) {
      if (failure.kind != Failure::Kind::NoAnswer && failure.kind != Failure::Kind::BadInput)
        throw;
      lock::checkLock(job, lock, grammar, isUpToDate);
      const SiteSet broken = failure.foundNoAnswer() ? SiteSet() : findUnbuildable(failure);
      if (sites.all.empty() || (!failure.foundNoAnswer() && broken.empty()))
        throw;
      if (!options.locked)
        return refill(sites.withNamesakes(broken));
      throw noLongerServes(failure, broken);
    }
  }

private:
  SourcePtr variantWith(const std::string &text) const {
    return std::make_shared<SourceFile>(SourceFile{grammar.file->path, text});
  }

  /// The session goes on with this variant of the user's grammar.
  void workOn(const std::string &text) {
    session.grammar = readGrammar(job, variantWith(text), bisonFlags(), false);
  }

  std::vector<std::string> bisonFlags() const {
    std::vector<std::string> flags = session.build.bisonFlags;
    flags.emplace_back("-Wnone");
    return flags;
  }

  std::string proveLocked() {
    std::string text = sites.text({});
    const std::string proof = session.prove(text, "this is with the code of " + lock.file->path);
    if (session.oracle) {
      workOn(sites.textInPlace({}));
      testGrammar(session);
    }
    recordKept({});
    job.log.info("kept the code of " + plural(session.report.holes.size(), "hole") + " from " +
                 lock.file->path + (session.examples.empty() ? "" : "; " + proof));
    return text;
  }

  Diagnostic howToRefill() const {
    return note(
        {},
        "a refill would also make up for a bug in the lexer or another source; if there is none, "
        "and the examples are right, run without --locked to bring " +
            lock.file->path + " up to date");
  }

  Failure lacksCode() const {
    Diagnostics messages;
    for (const size_t site : sites.unlocked())
      messages.push_back(error({grammar.file, sites.all[site].range},
                               lock.file->path + " has no code for this action as it now stands"));
    messages.push_back(howToRefill());
    return {Failure::Kind::NoAnswer, messages};
  }

  Failure noLongerServes(const Failure &failure, const SiteSet &broken) const {
    Diagnostics messages = failure.diagnostics;
    for (const size_t site : broken)
      messages.push_back(
          note({lock.file, sites.all[site].locked->origin}, "this code no longer builds"));
    messages.push_back(howToRefill());
    return {Failure::Kind::NoAnswer, messages};
  }

  /// The sites whose code a failed build points at, or that have a name which it quotes.
  SiteSet findUnbuildable(Failure &failure) const {
    try {
      if (const std::string text = sites.textInPlace({}); text != sites.text({}))
        session.builder->buildStock(text);
    } catch (const Failure &withTrueLines) {
      failure = withTrueLines;
    }
    const Diagnostic &problem = failure.diagnostics.at(0);
    SiteSet found;
    for (size_t i = 0; i < sites.all.size(); ++i) {
      const lock::Site &site = sites.all[i];
      const auto lineOf = [&](size_t offset) {
        return Location{grammar.file, {offset, offset}}.line();
      };
      const auto isQuoted = [&](std::string_view word) {
        return isIdentifier(word) && !problem.where.file &&
               contains(problem.message, "'" + std::string(word));
      };
      const bool isHere = problem.where.file && problem.where.file->path == grammar.file->path &&
                          lineOf(site.range.begin) <= problem.where.line() &&
                          problem.where.line() <= lineOf(site.range.end);
      for (const auto &hole : site.locked->holes)
        if (isHere || llvm::any_of(analysis::codeWords(hole.second), isQuoted))
          found.insert(i);
    }
    return found;
  }

  struct Reach {
    std::vector<SiteSet> failing; ///< For each example that fails, the sites that it reaches.
    SiteSet passing;              ///< Those that some passing example reaches.
  };

  Reach trace(const SiteSet &open) {
    const Job::Phase phase(job, "trace");
    workOn(sites.textInPlace(open, true));
    const Sketch sketch{session.grammar};
    const lock::Outlined traced(sketch.grammar.file, isGrammarTemplate);
    std::multimap<size_t, size_t> sitesByEndOfRule;
    for (size_t i = 0; i < sites.all.size(); ++i)
      sitesByEndOfRule.emplace(traced.outline.rules.at(sites.all[i].rule).range.end, i);
    run::Program program(job, sketch, *session.builder);
    program.compile({});
    std::vector<std::pair<bool, SiteSet>> runs(session.examples.size());
    job.forEach(runs.size(), [&](size_t i) {
      const run::Trial trial = run::runTrial(program, sketch, {}, session.examples[i].input);
      runs[i].first = match(session.examples[i], trial.process, options.synth.exact) != Match::No;
      for (const int number : std::set(trial.reductions.begin(), trial.reductions.end())) {
        const Rule &host = sketch.grammar.rules[rules::hostOf(sketch.grammar, number)];
        for (const auto &entry : llvm::make_range(sitesByEndOfRule.equal_range(host.range.end)))
          runs[i].second.insert(entry.second);
      }
    });
    Reach reach;
    for (auto &[passes, reached] : runs)
      if (passes)
        reach.passing.merge(reached);
      else
        reach.failing.push_back(std::move(reached));
    return reach;
  }

  /// Ever larger sets of sites to search for: the likeliest culprits, all suspects, and all.
  std::vector<SiteSet> planStages(const SiteSet &missing) {
    SiteSet culprits = missing, suspects = missing;
    try {
      Reach reach = trace(missing);
      llvm::stable_sort(reach.failing, [](auto &a, auto &b) { return a.size() < b.size(); });
      for (const SiteSet &reached : reach.failing) {
        llvm::set_union(suspects, reached);
        if (llvm::any_of(reached, [&](size_t site) { return culprits.count(site) != 0; }))
          continue;
        const SiteSet unproven = llvm::set_difference(reached, reach.passing);
        llvm::set_union(culprits, unproven.empty() ? reached : unproven);
      }
    } catch (const Failure &failure) {
      // The lock's code may not build, or a fill will say what else is wrong.
      if (failure.kind != Failure::Kind::BadInput)
        throw;
    }
    const auto every = llvm::seq<size_t>(0, sites.all.size());
    std::vector<SiteSet> stages;
    for (const SiteSet &set : {culprits, suspects, SiteSet(every.begin(), every.end())})
      if (const SiteSet whole = sites.withNamesakes(set);
          !whole.empty() && !llvm::is_contained(stages, whole))
        stages.push_back(whole);
    return stages;
  }

  std::string refill(const SiteSet &missing) {
    std::optional<Failure> first;
    const std::vector<SiteSet> stages = planStages(missing);
    for (const SiteSet &open : stages)
      try {
        return keepWhatServes(open, search(open, &open == &stages.back()));
      } catch (const Failure &failure) {
        const bool wasSolved = !session.report.rivals.empty() || !session.report.unchecked.empty();
        if (endsJob(failure) || wasSolved)
          throw;
        // The first is about the fewest holes.
        if (!first || !first->foundNoAnswer() || !failure.foundNoAnswer())
          first = failure;
      }
    throw Failure(first.value());
  }

  SourcePtr search(const SiteSet &open, bool isLast) {
    // A stage that is too narrow must leave time for the wider ones.
    const Job::TimeLimit limit(job, job.secondsLeft() / (isLast ? 1 : 2));
    const SourcePtr file = variantWith(sites.textInPlace(open));
    session.grammar = options.fillMissing ? readWithMissingActions(job, file, bisonFlags())
                                          : readGrammar(job, file, bisonFlags(), false);
    session.report.holes.clear();
    return variantWith(fillHoles(session));
  }

  /// A suspect may have been innocent, and then it keeps the spelling that people have reviewed.
  std::string keepWhatServes(SiteSet open, const SourcePtr &found) {
    const lock::Outlined filled(found, isGrammarTemplate);
    const Job::TimeLimit limit(job, HUGE_VAL);
    std::string text = sites.text(open, &filled);
    for (const size_t site : SiteSet(open)) {
      const SiteSet group = sites.withNamesakes({site});
      SiteSet rest = llvm::set_difference(open, group);
      if (site != *group.begin() || rest.empty() ||
          llvm::any_of(group, [&](size_t each) { return !sites.all[each].locked; }))
        continue;
      if (std::string other = sites.text(rest, &filled);
          other == text || (!session.oracle && passes(other))) {
        text = std::move(other);
        open = std::move(rest);
      }
    }
    if (text != found->text)
      session.prove(text, "the new code does not work with that of " + lock.file->path);
    recordKept(open);
    return text;
  }

  bool passes(const std::string &text) const {
    try {
      return verify(job, *session.builder, text, session.examples, options.synth.exact,
                    session.root())
                 .failureCount == 0;
    } catch (const Failure &failure) {
      if (endsJob(failure))
        throw;
      return false;
    }
  }

  /// Puts the holes that are not at these sites into the report, as the lock has them.
  void recordKept(const SiteSet &open) const {
    std::vector<FilledHole> &holes = session.report.holes;
    for (const HoleUse &use : llvm::reverse(sketched.holes)) {
      const Location where = sketched.at(use.range).inOriginal();
      for (size_t i = 0; i < sites.all.size(); ++i) {
        if (open.count(i) != 0 || !sites.all[i].range.contains(where.range))
          continue;
        for (const auto &[range, code] : sites.all[i].locked->holes)
          if (range.contains(where.range)) {
            llvm::erase_if(holes, [&](const FilledHole &hole) { return hole.name == use.name; });
            holes.push_back({use.name, code, judge::Engine::Enum, where, true});
          }
      }
    }
    llvm::stable_sort(holes, [](auto &a, auto &b) { return a.where.line() < b.where.line(); });
  }

  Session &session;
  Job &job;
  const Options &options;
  const bool isGrammarTemplate;
  const Grammar sketched; ///< With all its holes.
  const lock::Outlined grammar, lock;
  const lock::Sites sites;
};

} // namespace

std::string fillWithLock(Session &session) {
  const Options &options = session.options;
  const std::string &path = options.lockPath;
  const bool hasHoles = !session.grammar.holes.empty();
  const SourcePtr old = std::filesystem::exists(path) ? readFile(path, maxGrammarBytes) : nullptr;
  if (!old && options.locked && hasHoles)
    throw Failure(Failure::Kind::NoAnswer, {error({}, "there is no lock " + quote(path)),
                                            note({}, "run without --locked to write it")});
  std::string result = old        ? LockedFill(session, old).fill()
                       : hasHoles ? fillHoles(session)
                                  : testGrammar(session);
  if (old && old->text == result)
    return result;

  const Job::TimeLimit limit(session.job, HUGE_VAL);
  const std::string changes = old ? diffHunks(session.job, old->text, result, 0) : "";
  const Location where = old ? Location::whole(old) : Location();
  if (!options.writesLock()) {
    session.job.log.report(
        warning(where,
                old ? "the lock is out of date, and this run does not write it"
                    : "there is no lock " + quote(path) + ", and this run does not write it",
                changes));
    return result;
  }
  writeOutput(path, result);
  if (old)
    session.job.log.report(note(where, "the lock has been brought up to date", changes));
  else
    session.job.log.info("wrote the lock " + quote(path));
  return result;
}

} // namespace yf::driver
