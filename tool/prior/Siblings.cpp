#include "prior/Siblings.h"

#include "components/Formats.h"

#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// So many finished actions show a project's habits, and the weights for a lone one no longer
/// count. Of 4, 8, 16 and 32, 16 ranks best. A small grammar has shown all there is sooner.
constexpr float enoughSiblings = 16, enoughInSmallGrammar = 4;
/// Even the least alike action says something about the project's habits, so all share this much.
constexpr float attentionToAll = 0.05F;
/// How much a read of another symbol of the same type says, beside one of the symbol itself.
constexpr float worthOfSameType = 0.5F;
/// In an alignment of two rules, where one symbol in both counts 1.
constexpr float likenessOfTypeAndSort = 0.6F, likenessOfType = 0.4F, likenessOfTokens = 0.2F;

std::vector<int> symbolsSeenBy(const Grammar &grammar, int rule, std::optional<int> action) {
  std::vector<int> symbols = grammar.rules[rule].rhs;
  if (action)
    symbols.resize(std::min<size_t>(symbols.size(), grammar.actions[*action].symbolsLeft));
  return symbols;
}

float likeness(const Symbol &left, const Symbol &right) {
  if (&left == &right)
    return 1;
  if (left.typeTag != right.typeTag)
    return left.isTerminal && right.isTerminal ? likenessOfTokens : 0;
  return left.isTerminal == right.isTerminal ? likenessOfTypeAndSort
         : left.typeTag.empty()              ? 0
                                             : likenessOfType;
}

bool isAlike(const Type *left, const Type *right) {
  return left == right || (left->isNumber() && right->isNumber()) ||
         (left->isPointer() && right->isPointer() &&
          (left->pointee == right->pointee ||
           llvm::is_contained(right->pointee->bases, left->pointee)));
}

bool holdsHole(const Grammar &grammar, const Tree &action) {
  return action.origin && llvm::any_of(grammar.holes, [&](const HoleUse &use) {
           return action.origin->range.contains(use.range);
         });
}

bool isFreedHere(const Precedent &value) { return value.parent->form().frees; }

/// Whether a pointer in that blank may outlive the action. One to const is taken to be copied.
bool mayKeep(const Template &form, size_t index) {
  using Role = Blank::Role;
  if (form.kind == Kind::Block || form.kind == Kind::Join || form.frees ||
      (form.kind == Kind::Call && form.isSystem))
    return false;
  const Blank &blank = form.blanks[index];
  if (blank.role == Role::Variadic)
    return !components::hasFormat(form);
  if (blank.role == Role::Argument && blank.type)
    return blank.type->kind != Type::Kind::String && !blank.type->pointsToConst;
  return blank.role == Role::Source || form.kind == Kind::Cast || form.kind == Kind::Other;
}

std::vector<uint64_t> findUsualFields(const std::vector<const Precedent *> &reads) {
  constexpr size_t leastReaders = 3;
  constexpr float usualShare = 0.85F;
  std::map<std::pair<int, uint64_t>, std::set<uint64_t>> byReader;
  for (const Precedent *read : reads)
    if (read->parent->form().kind == Kind::Field)
      byReader[{read->action, read->form().label}].insert(read->parent->form().label);
  std::map<uint64_t, size_t> counts;
  for (const auto &reader : byReader)
    for (const uint64_t field : reader.second)
      ++counts[field];
  std::vector<uint64_t> fields;
  for (const auto &[field, count] : counts)
    if (count >= leastReaders && float(count) >= usualShare * float(byReader.size()))
      fields.push_back(field);
  return fields;
}

} // namespace

Siblings::Siblings(GrammarModel &model, const components::Site &site, const Weights &weights)
    : model(model), site(site), words(model.grammar, site.hostRule), weights(weights),
      ownAction(site.action.value_or(-1)), isOwnEvidence(!site.path.empty()),
      symbols(symbolsSeenBy(model.grammar, site.hostRule, site.action)),
      counterparts(model.roots.size()) {
  own.add(site.body, ownAction);
  for (size_t i = 0; i < site.values.size(); ++i) {
    const Template &value = *site.values[i];
    if (value.kind == Kind::Result)
      result |= 1U << i;
    else if ((site.listed >> i & 1) || (value.kind == Kind::Value && value.position > 0))
      readable |= 1U << i;
  }
  std::vector<float> scores;
  float others = 0, written = 0;
  for (int action = 0; action < int(model.roots.size()); ++action) {
    mapValues(action, alignments.emplace_back(align(action)));
    const bool isSilent = action == ownAction || model.roots[action]->children.empty();
    scores.push_back(isSilent ? -HUGE_VALF : resemblance(action, nullptr));
    others += !isSilent;
    written += !isSilent && !holdsHole(model.grammar, *model.roots[action]->tree);
  }
  sparseness = 1 / std::sqrt(1 + written);
  const float enough =
      std::clamp(float(model.roots.size()) - 1, enoughInSmallGrammar, enoughSiblings);
  const float lack = std::max(0.0F, 1 - written / enough);
  aloneness = isRepair() && !site.body->children.empty() ? 0 : lack * lack;
  const float total = logSumExp(scores);
  const float least = attentionToAll / (others + 2);
  for (const float score : scores)
    attention.push_back((std::isfinite(score) ? std::exp(score - total) : 0) + least);
  ownAttention = attention.empty() ? 1 : *std::max_element(attention.begin(), attention.end());
  for (const PrecedentIndex *index : {&model.precedents, &own})
    for (const Precedent &precedent : index->all)
      if (index == &own || precedent.action != ownAction) {
        used.insert(&precedent.form());
        families.insert(precedent.form().family);
      }
  for (const Template *value : site.values)
    symbolUses.push_back(usesOfSymbol(*value));
  readEarlier = findReadEarlier();
  // Until a rule's last action, the values stay on the stack, and are the parser's to destroy.
  forEachValue(site.rule == site.hostRule ? readable : 0, [&](unsigned index) {
    const Template &value = *site.values[index];
    const auto found = model.catalog.destructors.find(value.symbol.value_or(-1));
    if (value.kind == Kind::Value && found != model.catalog.destructors.end()) {
      owned |= 1U << index;
      used.insert(symbolUses[index].destructor = found->second);
    }
  });
}

ValueSet Siblings::findReadEarlier() const {
  const std::vector<Action> &actions = model.grammar.actions;
  ValueSet read = 0;
  for (int earlier = 0; !site.isListWritten && earlier < ownAction; ++earlier)
    if (actions[earlier].hostRule == site.hostRule)
      forEachValue(readable, [&](unsigned index) {
        const std::optional<int> position = site.values[index]->position;
        read |= ValueSet(anyPart(*model.roots[earlier]->tree,
                                 [&](const Tree &part) {
                                   return part.form->name == "??"
                                              ? position <= actions[earlier].symbolsLeft
                                              : part.form->position == position;
                                 }))
                << index;
      });
  return read;
}

ValueSet Siblings::keptBy(const Tree &node) const {
  ValueSet kept = 0;
  for (size_t i = 0; owned && i < node.children.size(); ++i)
    if (const Template &value = *node.children[i]->form;
        value.kind == Kind::Value && indexOf(value) >= 0 && mayKeep(*node.form, i))
      kept |= 1U << indexOf(value);
  return kept & owned;
}

Siblings::Alignment Siblings::align(int action) const {
  const Grammar &grammar = model.grammar;
  const std::vector<int> theirs = symbolsSeenBy(grammar, grammar.actions[action].hostRule, action);
  const size_t width = symbols.size() + 1;
  std::vector<float> best((theirs.size() + 1) * width);
  const auto gain = [&](size_t i, size_t j) {
    return likeness(grammar.symbols[theirs[i]], grammar.symbols[symbols[j]]);
  };
  for (size_t i = theirs.size(); i-- > 0;)
    for (size_t j = symbols.size(); j-- > 0;)
      best[i * width + j] = std::max({best[(i + 1) * width + j], best[i * width + j + 1],
                                      best[(i + 1) * width + j + 1] + gain(i, j)});
  Alignment alignment;
  const size_t length = std::max(theirs.size(), symbols.size());
  alignment.score = length ? best[0] / float(length) : 1;
  for (size_t i = 0, j = 0; i < theirs.size() && j < symbols.size();)
    if (gain(i, j) > 0 && best[i * width + j] == best[(i + 1) * width + j + 1] + gain(i, j))
      alignment.positions.emplace_back(++i, ++j);
    else
      ++(best[i * width + j] == best[(i + 1) * width + j] ? i : j);
  return alignment;
}

/// By the alignment where the types agree, and then by type and order.
void Siblings::mapValues(int action, const Alignment &alignment) {
  auto &pairs = counterparts[action];
  forEachPart(*model.roots[action]->tree, [&](const Tree &part) {
    if (part.form->isValue() &&
        llvm::none_of(pairs, [&](auto &pair) { return pair.first == part.form.get(); }))
      pairs.emplace_back(part.form.get(), -1);
  });
  llvm::stable_sort(pairs, [](auto &a, auto &b) { return a.first->position < b.first->position; });
  ValueSet taken = 0;
  for (const bool isAligned : {true, false})
    for (auto &[theirs, ours] : pairs)
      for (int i = 0; ours < 0 && i < int(site.values.size()); ++i) {
        const Template &value = *site.values[i];
        const bool corresponds =
            theirs->position > 0
                ? llvm::is_contained(alignment.positions,
                                     std::pair(*theirs->position, value.position.value_or(0)))
                : theirs->position == value.position;
        if (value.kind == theirs->kind && isAlike(theirs->type, value.type) &&
            (isAligned ? corresponds : ((readable & ~taken) >> i & 1) != 0)) {
          ours = i;
          taken |= 1U << i;
        }
      }
}

int Siblings::counterpart(const Template &value, int action) const {
  if (action != ownAction) {
    for (const auto &[theirs, ours] : counterparts[action])
      if (theirs == &value)
        return ours;
    return -1;
  }
  for (int i = 0; i < int(site.values.size()); ++i) {
    const Template &ours = *site.values[i];
    const bool isReference = ours.position || ours.kind != Kind::Value;
    if (isReference ? ours.kind == value.kind && ours.position == value.position
                    : ours.label == value.label)
      return i;
  }
  return -1;
}

float Siblings::resemblance(int action, Observation *record) const {
  const Grammar &grammar = model.grammar;
  const Sketch &sketch = model.catalog.sketch;
  const Action &other = grammar.actions[action];
  const Rule &theirs = grammar.rules[other.hostRule], &ours = grammar.rules[site.hostRule];
  Score score(weights, endKind, Context::Resemblance, 0, record);
  score.add(Feature::SameLeftSide, theirs.lhs == ours.lhs);
  score.add(Feature::SameResultType,
            sketch.ruleTypes[other.rule].result == sketch.ruleTypes[site.rule].result);
  score.add(Feature::SameHostRule, other.hostRule == site.hostRule);
  score.add(Feature::BothMidRule, (other.rule != other.hostRule) == (site.rule != site.hostRule));
  score.add(Feature::SameLength, size_t(other.symbolsLeft) == symbols.size());
  score.add(Feature::Alignment, alignments[action].score);
  const auto shared =
      llvm::count_if(ours.rhs, [&](int s) { return llvm::is_contained(theirs.rhs, s); });
  score.add(Feature::SharedSymbols,
            float(shared) / float(std::max({ours.rhs.size(), theirs.rhs.size(), size_t(1)})));
  score.add(Feature::SharedTokenWords, llvm::any_of(words.ofEachToken, [&](const WordList &token) {
              return llvm::is_contained(model.words[action].ofEachToken, token);
            }));
  float reads = 0, mapped = 0;
  ValueSet covered = 0;
  for (const auto &[value, index] : counterparts[action])
    if (value->kind == Kind::Value) {
      ++reads;
      mapped += index >= 0;
      covered |= index >= 0 ? 1U << index : 0;
    }
  score.add(Feature::ReadsMapped, (mapped + 1) / (reads + 1));
  score.add(Feature::ValuesCovered,
            float(countOf(covered & readable) + 1) / float(countOf(readable) + 1));
  score.add(Feature::SameValues, mapped == reads && (covered & readable) == readable);
  const int distance = std::abs(other.hostRule - site.hostRule);
  score.add(Feature::Distance, std::log(1.0F + float(distance)));
  score.add(Feature::Adjacent, distance == 1);
  score.add(Feature::ActionSize, std::log(1.0F + float(other.range.size())) / 4);
  return score.sum;
}

std::vector<Observation> Siblings::observeResemblance() const {
  std::vector<Observation> observations(model.roots.size());
  for (int action = 0; action < int(observations.size()); ++action)
    if (action != ownAction)
      resemblance(action, &observations[action]);
  return observations;
}

SymbolUses Siblings::usesOfSymbol(const Template &value) const {
  SymbolUses uses;
  if (value.kind != Kind::Value || !value.symbol)
    return uses;
  std::vector<const Precedent *> reads;
  const auto gather = [&](int symbol) {
    forEach(
        [&](auto &index) -> auto & { return index.reading(symbol); },
        [&](const Precedent &read) { reads.push_back(&read); });
  };
  gather(*value.symbol);
  uses.isKnown = !reads.empty();
  // A symbol that is read only here is treated much like others of its type.
  const std::vector<Symbol> &all = model.grammar.symbols;
  for (int symbol = 0; !uses.isKnown && symbol < int(all.size()); ++symbol)
    if (all[symbol].typeTag == all[*value.symbol].typeTag)
      gather(symbol);
  std::map<std::pair<int, const Template *>, bool> isFreed;
  for (const Precedent *read : reads) {
    const float share = (uses.isKnown ? 1 : worthOfSameType) / float(reads.size());
    uses.atPosition[read->position] += share;
    uses.underLabel[read->parent->form().label] += share;
    isFreed[{read->action, &read->form()}] |= isFreedHere(*read);
    for (const Precedent *part = read; !part->isStatement(); part = part->parent) {
      const Precedent &above = *part->parent;
      uses.nearLabel[above.form().label] += share;
      if (above.form().kind == Kind::Assignment && part->index == 1)
        uses.nearLabel[above.children[0]->form().label] += share;
    }
  }
  for (const auto &entry : isFreed)
    uses.freed += entry.second ? 1.0F / float(isFreed.size()) : 0;
  if (value.type->kind == Type::Kind::Struct)
    uses.usualFields = findUsualFields(reads);
  return uses;
}

const Adaptation &Siblings::adapt(const Precedent &precedent) {
  if (const auto known = adaptations.find(&precedent); known != adaptations.end())
    return known->second;
  const Template &form = precedent.form();
  Adaptation whole{form.isLiteral() ? uint64_t(form.kind) : form.label};
  whole.size = 1;
  whole.isPortable = form.isPortable;
  if (form.isValue()) {
    const int index = counterpart(form, precedent.action);
    whole.shape = mixHash(uint64_t(form.kind), index);
    whole.unmapped = index < 0;
    whole.isUnaligned = precedent.action != ownAction && form.position > 0 &&
                        llvm::none_of(alignments[precedent.action].positions,
                                      [&](auto &pair) { return pair.first == form.position; });
    whole.reads = index < 0 ? 0 : 1U << index;
    whole.frees = isFreedHere(precedent) ? whole.reads : 0;
    const bool isAssigned = precedent.parent->form().name == "=" && precedent.index == 0;
    whole.setsResult = form.kind == Kind::Result && isAssigned;
    whole.needsResult = form.kind == Kind::Result && !isAssigned;
  } else if (form.kind == Kind::Local) {
    whole.local = &form;
  } else if (precedent.action != ownAction) {
    const WordList &name = model.glossary.wordsOf(form);
    const float theirs = model.glossary.coverage(name, model.words[precedent.action].tokens);
    whole.kinship = theirs > 0 ? std::min(theirs, model.glossary.coverage(name, words.tokens)) : 0;
    whole.foreignness = theirs - whole.kinship;
  }
  std::vector<const Template *> declared;
  for (const Precedent *child : precedent.children) {
    const Adaptation &part = adapt(*child);
    whole.shape = mixHash(whole.shape, part.shape);
    whole.reads |= part.reads;
    whole.frees |= part.frees;
    whole.unmapped = uint8_t(std::min(whole.unmapped + part.unmapped, 100));
    whole.size = uint8_t(std::min(whole.size + part.size, 250));
    whole.needsResult |= part.needsResult && !whole.setsResult;
    whole.setsResult |= part.setsResult;
    whole.isPortable &= part.isPortable;
    whole.kinship = std::max(whole.kinship, part.kinship);
    whole.isUnaligned |= part.isUnaligned;
    if (!whole.local && !llvm::is_contained(declared, part.local))
      whole.local = part.local;
    llvm::append_range(declared, child->form().declared);
  }
  return adaptations[&precedent] = whole;
}

const LabelUses &Siblings::usesOf(uint64_t label) {
  const auto [entry, isNew] = labelUses.try_emplace(label);
  LabelUses &uses = entry->second;
  if (!isNew)
    return uses;
  const Grammar &grammar = model.grammar;
  int last = -2; // Not even a rule with no action has that.
  forEachUse(label, [&](const Precedent &use) {
    if (std::exchange(last, use.action) == use.action || use.action == ownAction)
      return;
    ++uses.count;
    uses.attention += attentionTo(use);
    uses.byLeftSide +=
        grammar.rules[grammar.actions[use.action].hostRule].lhs == grammar.rules[site.hostRule].lhs;
  });
  uses.isInAction = isOwnEvidence && !own.labelled(label).empty();
  if (const auto &forms = model.catalog.store.labelled(label); !forms.empty())
    uses.flow = model.catalog.mentions.of(*forms[0]);
  return uses;
}

bool Siblings::isIdleVariable(const Template &form) {
  if (!form.isGrammarsOwn || form.kind != Kind::Variable)
    return false;
  const LabelUses &uses = usesOf(form.label);
  return uses.isUnused() && (!uses.flow || uses.flow->consumed + uses.flow->produced == 0);
}

bool Siblings::isAvailable(const Template &form) {
  return form.isOffered || used.count(&form) ||
         (form.isVariant && (usesOf(form.label).count > 0 || !own.labelled(form.label).empty()));
}

} // namespace yf::prior
