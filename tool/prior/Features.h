// The evidence that the prior weighs, and the table of weights.
//
// Each decision of the search is a choice among options. An option's score is a weighted sum of
// features, and its probability is the softmax of the scores. A feature has a general weight, one
// for the kind of the option and one for the context of the decision; the three are added. Three
// more count as far as the grammar lacks finished actions. The weights are in weights.txt, which
// test/bench/rank fits.
#pragma once

#include "code/Template.h"

#include <llvm/ADT/ArrayRef.h>

#include <array>
#include <cmath>

namespace yf::prior {

// clang-format off
#define YF_FEATURES(X)                                                                             \
  /* Which action resembles this one. */                                                           \
  X(SameLeftSide) X(SameResultType) X(SameHostRule) X(BothMidRule) X(SameLength) X(Alignment)      \
  X(SharedSymbols) X(SharedTokenWords) X(ReadsMapped) X(ValuesCovered) X(SameValues) X(Distance)   \
  X(Adjacent) X(ActionSize)                                                                        \
  /* Any option, by itself. */                                                                     \
  X(Bias) X(Widened) X(Narrowed) X(Loose) X(Arity) X(Depth) X(System) X(Invented) X(Nested)        \
  X(NumberForEnum) X(OtherConversion) X(PlainAssignment) X(Moves) X(Prints)                        \
  /* How the grammar uses it. */                                                                   \
  X(Unused) X(UseCount) X(UseAttention) X(UsedByLeftSide) X(UsedInAction) X(FamilyInUse)           \
  /* How the rest of the project uses it. */                                                       \
  X(Consumed) X(Produced) X(Unmentioned) X(NeverConsumed) X(Awaited) X(ConsumedUnused)             \
  X(IdleVariable) X(IntoIdleVariable) X(UntestedToken) X(PrintsBesidePrinter)                      \
  /* What siblings put in this place. */                                                           \
  X(VoteShare) X(VoteLog) X(CountLog) X(NoVotes) X(KindShare) X(KindLog) X(FamilyShare)            \
  X(SeenAmongDiverse) X(UnusedAmongDiverse) X(PrefixShare)                                         \
  /* Names. */                                                                                     \
  X(NameInTokens) X(NameInLeftSide) X(NameInSymbols) X(NameInRule) X(NameWhollyInRule)             \
  X(TokensInName) X(IsOwnToken) X(IsPrecedenceToken) X(NameLikeBlank)                              \
  X(BestNamedOfFamily) X(WorseNamedThanKin) X(NamedForOtherRule) X(UnusedAndNamed)                 \
  X(LeftOverInFamily) X(OwnOperator) X(SuitsOtherRule)                                             \
  /* The sibling that is being followed. */                                                        \
  X(AsGuide) X(AsTrustedGuide) X(AsForeignGuide) X(KindOfGuide) X(FamilyOfGuide) X(NameLikeGuide)  \
  X(NamedByAnalogy) X(AlignedWithGuide) X(PositionOfGuide) X(SymbolOfGuide) X(UnalignedGuide)      \
  X(Follows) X(InheritsGuide) X(Unguided) X(HasGuide) X(NamedByTokenSwap) X(GuideUnaligned)        \
  /* A sibling that an option starts to follow. */                                                 \
  X(ModelAttention) X(ModelShare) X(ModelInPlace) X(ModelUnmapped) X(ModelSize) X(ModelForeign)    \
  X(ModelIsFirst) X(ModelAsNested) X(ModelAfterLike) X(ModelSameAction) X(ModelReadsUnread)        \
  X(ModelReadsAgain) X(ModelReadsNext) X(ModelSetsResult) X(ModelSetsResultAgain)                  \
  X(ModelNeedsResult) X(ModelLacksLocal) X(ModelRepeats) X(ModelFreesOwed) X(ModelFreesBadly)      \
  X(ModelKinship) X(ModelUnaligned)                                                                \
  /* Values. */                                                                                    \
  X(Unread) X(UnreadListed) X(NextInOrder) X(AfterLastRead) X(IsLastRead) X(Freed) X(Stored)       \
  X(ResultSet) X(ResultUnset) X(SymbolGoesHere) X(SymbolGoesElsewhere) X(Inherited) X(IsToken)     \
  X(OfResult) X(OfLaterSymbol) X(BeyondFirstLine) X(Owed) X(UnreadFitsHere)                        \
  /* What an option's blanks could take. */                                                        \
  X(Consumes) X(ConsumesAny) X(ConsumesAll) X(ConsumesNear) X(Rereads) X(BlanksNotAtHand)          \
  X(BlanksFarOff) X(LeavesUnread) X(TakesSetResult) X(TakesUnsetResult) X(TakesLocal)              \
  X(SymbolIsPassed) X(SymbolIsAround) X(TargetTakesUnread) X(TargetNamedLikeUnread)                \
  X(TargetRepeats) X(FreesOwed) X(DeclaresAnother) X(CallsDestructor) X(SameField)                 \
  X(NestsAfterListed) X(AssignsUnsetResult) X(NoResult) X(PrintsWithoutResult)                     \
  /* The form of the rule, and the code that is usual for it. */                                   \
  X(NothingToRead) X(OneToPassOn) X(HasKeyword) X(StartsList) X(ExtendsList) X(AppendsInList)      \
  X(Accumulates) X(LinkFieldInList) X(IsOwnSymbol) X(NamedForPunctuation) X(IsPunctuation)         \
  X(CharacterWanted) X(NamedConstantFits) X(BlankForToken) X(BlankForRule) X(BlankForUnnamed)      \
  X(TargetFitsValue) X(TargetWithoutResult) X(HandsTreeOut) X(UpdatesWithoutNumbers) X(JoinsFlags) \
  /* How a call or a store shares out the values. */                                               \
  X(ConsumesWrapped) X(CoversAll) X(CoversExactly) X(PadsWithNull) X(OnlyPads) X(LeavesSome)       \
  X(WrapsNext) X(UnreadWaits) X(SkipsWrappable) X(ReturnsChanged) X(NothingLeft) X(ModelIdle)      \
  X(LeavesForFields) X(FieldsAwait) X(AwaitedField) X(StoresUnread) X(ReplacesResult)              \
  X(OnlyNulls) X(IdleBesideResult) X(IdleAfterResult) X(AwaitedCovers) X(DropsBuilt) X(DropsNew)   \
  /* Whether an action is complete. */                                                             \
  X(IsFirst) X(StatementCount) X(AnyUnread) X(ListedUnread) X(LocalUnread) X(AtEndOfGuide)         \
  X(AfterJump) X(AnyListedUnread)                                                                  \
  /* The code that is being edited. */                                                             \
  X(AsPresent) X(KindOfPresent) X(FamilyOfPresent) X(NameLikePresent)                              \
  X(IsReplaced) X(IsPartOfReplaced) X(KeptAgain) X(CouldWrap) X(PresentIsPending) X(AtReplaced)    \
  X(DroppedSign)                                                                                   \
  /* How little there is to learn from, by itself and with what it weakens. */                     \
  X(Sparse) X(SparseUnused) X(SparseGuide) X(SparseReread) X(SparseNoVotes) X(SparseArity)         \
  X(Alone)                                                                                         \
  /* Where to edit. */                                                                             \
  X(Surprise) X(HighSurprise) X(Unsurprising) X(InnerSurprise) X(PlaceCount) X(ReadTwice)          \
  X(UnreadFits) X(AtEnd) X(OtherSurprise) X(NoFault) X(FarSwap)                                    \
  X(InPointless)                                                                                   \
  /* The finished action. */                                                                       \
  X(ArgumentUnread) X(SymbolUnread) X(TokenUnread) X(OnlyFreed) X(ReadAgain) X(PassedTwice)        \
  X(FreeMissing) X(ResultMissing) X(ResultLeftToBison) X(ResultReadUnset) X(ResultReplaced)        \
  X(ResultIsConstant) X(OutOfOrder) X(SkippedField) X(Leak) X(LeavesAtOnce)                        \
  X(ObjectUnread) X(OverwritesValue) X(LinksToItself) X(MovesPointer) X(NullBeforeValue)           \
  X(ChangedAndDropped)                                                                             \
  /* Code that meets the examples. */                                                              \
  X(TextBesideUnread) X(DropsStatement) X(FreezesRead) X(RewritesWhole) X(FirstToInherit)          \
  X(NewArithmetic) X(LacksUsualBranch) X(LacksUsualStatement) X(LacksUsualFree) X(TagOutOfPlace)   \
  X(FieldLeftUnset) X(DepthLeftRaised) X(ArgumentNotStored) X(ReadsCopyOfFirst)                    \
  X(KeepsFlaws) X(WorseNamedSynonym)                                                               \
  /* What the user and the failing examples ask for. */                                            \
  X(Requested) X(Telling) X(MissingWord) X(Misprinted) X(ReportWanted) X(ReportUnwanted)           \
  X(PrintWanted) X(PrintUnwanted) X(GuardWanted) X(GuardFiresWrongly) X(GuardNeverFires)           \
  X(ReportsWrongly) X(StatementWanted)
// clang-format on

enum class Feature : uint16_t {
#define YF_NAME(name) name,
  YF_FEATURES(YF_NAME)
#undef YF_NAME
      Count
};

/// The kinds of Template, then two that are no template.
constexpr size_t endKind = size_t(Template::Kind::Block) + 1, keptKind = endKind + 1;
constexpr size_t kindCount = keptKind + 1;

/// What a decision is about.
enum class Context : uint8_t {
  Argument,
  Source,
  Variadic,
  Operand,
  Target,
  Condition,
  Receiver,
  Format,
  Released,
  Statement,
  InnerStatement,
  Resemblance,
  Replace,
  Insert,
  Delete,
  Move,
  Swap,
  FillReview,
  RepairReview,
  Count
};

constexpr size_t featureCount = size_t(Feature::Count);
/// General, by kind, by context, and all those again for a grammar without finished actions.
constexpr size_t aloneColumn = 1 + kindCount + size_t(Context::Count),
                 columnCount = 2 * aloneColumn;

class Weights {
public:
  /// Those of weights.txt.
  static const Weights &fitted();
  /// Lines such as "Unread Value 1.25". What it does not know is left out.
  static Weights parse(std::string_view text);
  std::string format() const;
  static std::string_view nameOf(Feature feature);

  using Column = std::array<float, featureCount>;
  std::vector<Column> columns = std::vector<Column>(columnCount, Column{});
};

/// One option's features, for fitting.
struct Observation {
  uint8_t kindColumn = 0, contextColumn = 0;
  float aloneness = 0;
  std::vector<std::pair<Feature, float>> features;
};

/// Adds up the score of one option.
class Score {
public:
  Score(const Weights &weights, size_t kind, Context context, float aloneness, Observation *record)
      : general(&weights.columns[0]), ofKind(&weights.columns[1 + kind]),
        ofContext(&weights.columns[1 + kindCount + size_t(context)]), aloneness(aloneness),
        record(record) {
    if (record) {
      record->kindColumn = uint8_t(1 + kind);
      record->contextColumn = uint8_t(1 + kindCount + size_t(context));
      record->aloneness = aloneness;
    }
  }

  void add(Feature feature, float value = 1) {
    if (value == 0)
      return;
    const auto at = size_t(feature);
    const auto weight = [&](size_t set) {
      return general[set][at] + ofKind[set][at] + ofContext[set][at];
    };
    sum += value * (weight(0) + aloneness * weight(aloneColumn));
    if (record)
      record->features.emplace_back(feature, value);
  }

  bool isRecorded() const { return record != nullptr; }

  float sum = 0;

private:
  const Weights::Column *general, *ofKind, *ofContext;
  float aloneness;
  Observation *record;
};

/// The logarithm of the sum of the scores' exponentials. A score's cost is this less the score.
float logSumExp(llvm::ArrayRef<float> scores);

} // namespace yf::prior
