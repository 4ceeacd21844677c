#include "run/Program.h"

#include "build/CandidateBuild.h"
#include "run/Conversation.h"
#include "run/ForkPool.h"
#include "run/Instrument.h"
#include "run/Repertoire.h"
#include "run/RunTimes.h"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <cstring>

namespace yf::run {
namespace {

/// A candidate floods if it prints this many times what its example should, and this much more,
/// which is for prompts and logs.
constexpr size_t floodFactor = 16, spareOutput = size_t(256) << 10;

/// A later step of --run may do its work only for a right candidate. So a run that is ended there
/// is made again with this many times its limit, until so many runs have used that up too.
constexpr double slowStepFactor = 20;
constexpr unsigned slowStepChances = 2;

bool lacksTracePoints(const Failure &failure) {
  return std::any_of(failure.diagnostics.begin(), failure.diagnostics.end(), [](const auto &each) {
    return (each.message + each.detail).find(missingTracePoints) != std::string::npos;
  });
}

/// They serve only to follow numbers that the tool hands out.
bool needsWatching(const Sketch &sketch) {
  return llvm::any_of(sketch.holes, [](const Hole &hole) {
    return !hole.rule && (hole.result->isNumber() || hole.result->kind == Type::Kind::Struct ||
                          hole.isStatement());
  });
}

/// A count, unlike a time, ends a looping candidate at the same point on every machine.
size_t pauseLimit(const Stimulus &input, const RunOptions &options, bool watchesExpressions) {
  const size_t base = options.purpose == RunOptions::Purpose::Search ? 10'000 : 200'000;
  constexpr size_t sizeOfSuite = 100'000;
  return (base + 100 * (input.isTest ? sizeOfSuite : input.text.size())) *
         (watchesExpressions ? 4 : 1);
}

void readLexemes(const yf_shared &shared, Run &run) {
  const auto textOf = [](const char *text) {
    return std::string(text, strnlen(text, YF_MAX_LEXEME));
  };
  for (size_t i = 0; i < std::min<size_t>(run.tokens.size(), YF_MAX_LEXEMES); ++i) {
    const yf_lexeme &given = shared.yf_lexemes[i];
    run.byToken.lexemes.push_back({given.yf_code, given.yf_value, textOf(given.yf_text),
                                   given.yf_changed_at, textOf(given.yf_later_text)});
  }
}

void readTrace(const yf_shared &shared, const Sketch &sketch, Run &run) {
  const Grammar &grammar = sketch.grammar;
  run.wasTraced = shared.yf_started != 0;
  run.hasExited = shared.yf_exited != 0;
  run.hadSyntaxError = shared.yf_had_error != 0;
  const size_t count = std::min<size_t>(shared.yf_event_count, YF_MAX_EVENTS);
  for (size_t i = 0; i < count; ++i) {
    const int event = shared.yf_events[i];
    if (event >= 0 && size_t(event) < grammar.rules.size()) {
      run.reductions.push_back(event);
      if (shared.yf_wants_tokens)
        run.byToken.readBefore.push_back(run.tokens.size());
    } else if (event == YF_START_EVENT)
      run.byToken.parseStarts.push_back(run.tokens.size());
    else if (event == YF_ERROR_EVENT && !run.tokens.empty())
      run.byToken.refused.push_back(run.tokens.size() - 1);
    else if (event >= YF_HOLE_EVENT && size_t(event - YF_HOLE_EVENT) < sketch.holes.size())
      run.picked.insert(event - YF_HOLE_EVENT);
    else if (event < 0 && ~event < int(grammar.symbols.size()))
      run.tokens.push_back(~event);
  }
  if (shared.yf_token_count > 0)
    readLexemes(shared, run);
  const int activity = shared.yf_crash_signal ? shared.yf_crashed_in : shared.yf_activity;
  run.last = {activity == YF_IN_LEXER, std::nullopt, shared.yf_crash_signal};
  if (activity > 0 && size_t(activity) < grammar.rules.size())
    run.last.rule = activity;
}

} // namespace

struct Program::State {
  Job &job;
  const Sketch &sketch;
  build::Builder &builder;
  Repertoire repertoire{sketch};
  std::vector<Version> kept;
  build::CompiledHeaders headers;
  bool canWatch = true, watchesAlways = false;
  std::vector<WatchedExpression> watched;
  std::unique_ptr<build::Executable> executable;

  std::mutex mutex;
  std::vector<std::unique_ptr<Channel>> idleChannels;
  RunTimes times;
  std::mutex slowStepMutex;
  unsigned slowStepHangs = 0;
  ForkPool forks{job};

  void buildOnce(llvm::ArrayRef<Version> versions) {
    VersionTable table = repertoire.tableWith(versions);
    table.hasNumbers = table.hasNumbers || watchesAlways || needsWatching(sketch);
    const std::vector<WatchedSite> sites =
        canWatch && table.hasNumbers ? findWatchedSites(sketch) : std::vector<WatchedSite>();
    const std::string text = instrument(sketch, table, sites);
    const std::vector<std::pair<Range, unsigned>> places = findFragments(text);
    std::vector<Range> ranges;
    ranges.reserve(places.size());
    for (const auto &place : places)
      ranges.push_back(place.first);
    forks.endServers();
    build::CandidateBuild built = build::buildWithCandidates(job, builder, text, ranges, headers);
    std::map<unsigned, std::string> refusals;
    for (size_t i = 0; i < places.size(); ++i)
      if (const std::string &message = built.rejections[i];
          !message.empty() && refusals.emplace(places[i].second, message).second)
        job.log.verbose("left out a fragment: " + message);
    if (table.size() > 0)
      job.log.verbose("compiled " + plural(table.size(), "fragment") + " of " +
                      plural(versions.size(), "candidate"));
    executable = std::move(built.program);
    repertoire.adopt(std::move(table), refusals, versions);
    watched.clear();
    for (const WatchedSite &site : sites)
      watched.push_back(site.expression);
  }

  /// Our additions name types and copy expressions, which an odd grammar may not allow.
  void build(llvm::ArrayRef<Version> versions) {
    try {
      buildOnce(versions);
    } catch (const Failure &failure) {
      if (lacksTracePoints(failure))
        throw Failure::badInput(
            {}, missingTracePoints,
            "It needs the skeletons of Bison 3.7 or 3.8. Set BISON to name one.");
      const bool isInBuild = dynamic_cast<const build::CandidatesFailure *>(&failure) != nullptr;
      if (isInBuild && repertoire.stopInterpreting())
        job.log.verbose(std::string("building again without the interpreter: ") + failure.what());
      else if (failure.kind == Failure::Kind::BadInput && !findWatchedSites(sketch).empty() &&
               std::exchange(canWatch, false))
        job.log.verbose(std::string("building again without watched expressions: ") +
                        failure.what());
      else
        throw;
      build(versions);
    }
  }

  /// Builds until it has those that are kept and the first so many others, or has seen them
  /// rejected.
  void provide(const std::vector<Version> &wanted, size_t required) {
    std::vector<Version> versions = kept;
    llvm::append_range(versions, wanted);
    const auto lacksSomeOf = [&](size_t count) {
      return llvm::any_of(llvm::ArrayRef<Version>(versions).take_front(kept.size() + count),
                          [&](const Version &version) { return repertoire.lacks(version); });
    };
    if (executable && !lacksSomeOf(wanted.size()))
      return;
    const Job::Phase phase(job, "build");
    do
      build(versions);
    while (lacksSomeOf(required));
  }

  build::RunExtras limitsFor(const Stimulus &input, const RunOptions &options) {
    const std::lock_guard lock(mutex);
    if (!executable)
      build({});
    build::RunExtras limits;
    if (options.expectedBytes)
      limits.outputLimit =
          std::min(limits.outputLimit,
                   spareOutput + floodFactor * (*options.expectedBytes + input.text.size()));
    limits.cpuLimit = job.options.patience * times.limitFor(hashOf(input), options.getsFullTime());
    return limits;
  }

  void noteTime(const Stimulus &input, const RunOptions &options, const Run &run) {
    if (const std::lock_guard lock(mutex); options.getsFullTime())
      times.note(hashOf(input), run.process);
  }

  /// `launch` starts the run, and has it served by the function that it is given.
  template <class Launch>
  std::optional<Run> runOver(Channel &channel, const Stimulus &input, Responder &responder,
                             const RunOptions &options, const Launch &launch) {
    yf_shared &shared = *channel.shared;
    shared.yf_wants_tokens = options.wantsTokens;
    shared.yf_wants_values = options.wantsValues;
    shared.yf_only_lexes_from = options.onlyLexesFrom;
    shared.yf_watches = responder.watchesExpressions();
    shared.yf_choice_count = std::min<size_t>(options.choices.size(), YF_MAX_CHOICES);
    std::copy_n(options.choices.begin(), shared.yf_choice_count, shared.yf_choices);
    for (const auto &[hole, steps] : options.steps)
      channel.placeSteps(hole, steps);
    bool wasEndless = false;
    std::optional<ProcessResult> result = launch([&](Connection &connection) {
      Conversation conversation(sketch, repertoire, watched, connection, responder,
                                pauseLimit(input, options, responder.watchesExpressions()));
      conversation.serve();
      wasEndless = conversation.wasEndless();
    });
    if (!result)
      return std::nullopt;
    Run run{std::move(*result)};
    if (wasEndless)
      run.process.end = ProcessResult::End::TimedOut;
    readTrace(shared, sketch, run);
    return run;
  }

  Run runForReal(const Stimulus &input, Responder &responder, const RunOptions &options,
                 build::RunExtras extras) {
    std::unique_ptr<Channel> channel;
    if (const std::lock_guard lock(mutex); !idleChannels.empty()) {
      channel = std::move(idleChannels.back());
      idleChannels.pop_back();
    }
    channel = channel ? std::move(channel) : std::make_unique<Channel>(job);
    channel->reset();
    extras.environment.emplace_back(YF_CHANNEL_VARIABLE, channel->directory);
    Run run = *runOver(*channel, input, responder, options, [&](const auto &converse) {
      extras.converse = [&](Child &child) {
        Connection connection(*channel, child);
        converse(connection);
      };
      return executable->run(input, extras);
    });
    noteTime(input, options, run);
    const std::lock_guard lock(mutex);
    idleChannels.push_back(std::move(channel));
    return run;
  }

  /// One at a time, so that what the first shows of the step's time holds for the others.
  void awaitSlowStep(Run &run, const Stimulus &input, Responder &responder,
                     const RunOptions &options, double usedLimit) {
    const std::lock_guard turn(slowStepMutex);
    build::RunExtras limits = limitsFor(input, options);
    const bool hasChance = slowStepHangs < slowStepChances;
    if ((!hasChance && limits.cpuLimit <= usedLimit) || !responder.restart())
      return;
    limits.cpuLimit = std::max(limits.cpuLimit, hasChance ? slowStepFactor * usedLimit : 0);
    run = runForReal(input, responder, options, limits);
    if (const std::lock_guard lock(mutex); run.process.end != ProcessResult::End::TimedOut)
      times.note(hashOf(input), run.process);
    else
      ++slowStepHangs;
  }

  Run runByFork(std::unique_ptr<ForkServer> server, const Stimulus &input, Responder &responder,
                const RunOptions &options, const build::RunExtras &limits) {
    const uint64_t key = server->key;
    std::optional<Run> forked =
        runOver(server->prepare(input), input, responder, options,
                [&](const auto &converse) { return server->fork(limits, converse); });
    forks.giveBack(std::move(server));
    if (forked && !forks.needsRealRun(key, forked->process)) {
      if (forked->process.end == ProcessResult::End::TimedOut)
        noteTime(input, options, *forked);
      ++job.costs.forkedRuns;
      return std::move(*forked);
    }
    const auto runAgain = [&] {
      responder.restart();
      return runForReal(input, responder, options, limits);
    };
    Run real = runAgain();
    // A candidate that reads unset memory differs even from itself.
    if (forked && !haveSameOutcome(forked->process, real.process)) {
      Run again = runAgain();
      if (haveSameOutcome(real.process, again.process))
        forks.refuse(key, input);
      return again;
    }
    if (forked)
      forks.confirm(key, forked->process);
    return real;
  }
};

Program::Program(Job &job, const Sketch &sketch, build::Builder &builder)
    : state(new State{job, sketch, builder}) {}

Program::~Program() = default;

void Program::compile(const std::vector<Version> &versions) {
  state->provide(versions, versions.size());
}

void Program::offer(const std::vector<Version> &versions) { state->provide(versions, 0); }

void Program::watchAlways() { state->watchesAlways = true; }

void Program::keep(const Version &version) { state->kept.push_back(version); }

unsigned Program::numberOf(unsigned hole, const Tree &tree) const {
  return select(hole, tree).number;
}

Selection Program::select(unsigned hole, const Tree &tree) const {
  return state->repertoire.select(hole, tree);
}

uint64_t Program::shapeOf(const Version &version) const {
  return state->repertoire.shapeOf(version);
}

bool Program::isRejected(unsigned hole, const Tree &tree) const {
  return state->repertoire.isRejected(hole, tree);
}

Run Program::run(const Stimulus &input, Responder &responder, const RunOptions &options) {
  const build::RunExtras limits = state->limitsFor(input, options);
  const bool isSearch = options.purpose == RunOptions::Purpose::Search;
  std::unique_ptr<ForkServer> server;
  if (options.purpose != RunOptions::Purpose::Trace && responder.restart()) {
    server = isSearch ? state->forks.takeAtHole(*state->executable, input, limits) : nullptr;
    server = server ? std::move(server) : state->forks.takeAtStart(*state->executable, input);
  }
  Run run = server ? state->runByFork(std::move(server), input, responder, options, limits)
                   : state->runForReal(input, responder, options, limits);
  const auto hasHung = [&] { return isSearch && run.process.end == ProcessResult::End::TimedOut; };
  if (hasHung() && run.hasExited && limits.cpuLimit > 0)
    state->awaitSlowStep(run, input, responder, options, limits.cpuLimit);
  if (hasHung() && !run.process.limit.empty()) {
    ++state->job.costs.hungRuns;
    const std::lock_guard lock(state->mutex);
    if (!run.hasExited)
      state->times.noteHang(hashOf(input));
  }
  ++state->job.costs.runs;
  state->job.costs.searchRuns += isSearch;
  return run;
}

const std::vector<WatchedExpression> &Program::watchedExpressions() const { return state->watched; }

} // namespace yf::run
