#include "build/CandidateBuild.h"

#include "build/BisonScreen.h"
#include "build/BuildFailure.h"
#include "build/CompilerScreen.h"
#include "build/LinkScreen.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::build {
namespace {

constexpr std::string_view leftOut = "its rule is useless, or an #if leaves it out";

class CandidateBuilder {
public:
  CandidateBuilder(Job &job, Builder &builder, const std::string &text,
                   const std::vector<Range> &candidates, CompiledHeaders &headers)
      : job(job), builder(builder), text(text), candidates(candidates), headers(headers),
        rejections(candidates.size()) {}

  CandidateBuild build() {
    screenWithBison(job, builder, text, candidates, rejections);
    for (bool hasBuiltBare = false;;) {
      Attempt attempt = tryWith(rejections);
      if (attempt.program)
        return finish(std::move(attempt));
      if (blameUndefined(attempt))
        continue;
      if (!hasBuiltBare) {
        // This throws the user's own error, or teaches the builder to do without its shortcuts.
        std::unique_ptr<Executable> bare = builder.buildInstrumented(
            markCandidates(text, candidates, CandidateSet(candidates.size())), {});
        hasBuiltBare = true;
        if (!llvm::is_contained(rejections.standing(), true))
          return {std::move(bare), std::move(rejections.messages)};
      } else if (!rejections.bisect([&](const CandidateSet &set) { return failureWith(set); })) {
        throw CandidatesFailure(Failure::Kind::BadInput, attempt.failure);
      }
    }
  }

private:
  struct Attempt {
    std::unique_ptr<Executable> program;
    std::unique_ptr<CompilerScreen> screen; ///< Of the last compile of the parser.
    Diagnostics failure;
    Words undefined;
  };

  Attempt tryWith(Rejections &known) const {
    Attempt attempt;
    const CompileHook hook = [&](const ParserCompile &compile) {
      if (candidates.empty())
        return runCompile(job, compile);
      attempt.screen = std::make_unique<CompilerScreen>(job, compile, known, headers);
      return attempt.screen->run();
    };
    try {
      attempt.program =
          builder.buildInstrumented(markCandidates(text, candidates, known.standing()), hook);
    } catch (const LinkFailure &failure) {
      attempt.failure = failure.diagnostics;
      attempt.undefined = failure.undefined;
    } catch (const Failure &failure) {
      if (failure.kind != Failure::Kind::BadInput)
        throw;
      attempt.failure = failure.diagnostics;
    }
    return attempt;
  }

  bool blameUndefined(const Attempt &attempt) {
    return attempt.screen && !attempt.undefined.empty() &&
           screenUndefined(attempt.screen->assembly(), attempt.undefined, rejections);
  }

  std::optional<std::string> failureWith(const CandidateSet &set) const {
    Rejections others(set.size());
    for (size_t i = 0; i < set.size(); ++i)
      if (!set[i])
        others.add(i, {});
    const Attempt attempt = tryWith(others);
    return attempt.program ? std::nullopt : std::optional(attempt.failure.at(0).message);
  }

  CandidateBuild finish(Attempt attempt) {
    const CandidateSet compiled =
        attempt.screen ? attempt.screen->compiled() : CandidateSet(candidates.size());
    for (size_t i = 0; i < compiled.size(); ++i)
      if (!compiled[i])
        rejections.add(i, std::string(leftOut));
    return {std::move(attempt.program), std::move(rejections.messages)};
  }

  Job &job;
  Builder &builder;
  const std::string &text;
  const std::vector<Range> &candidates;
  CompiledHeaders &headers;
  Rejections rejections;
};

} // namespace

CandidateBuild buildWithCandidates(Job &job, Builder &builder, const std::string &grammarText,
                                   const std::vector<Range> &candidates, CompiledHeaders &headers) {
  return CandidateBuilder(job, builder, grammarText, candidates, headers).build();
}

bool isHopeless(std::string_view rejection) {
  return rejection == leftOut || startsWith(rejection, "undefined reference");
}

} // namespace yf::build
