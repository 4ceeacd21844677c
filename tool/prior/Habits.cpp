#include "prior/Habits.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// A sort of statement is a habit if so many actions have it, with this share of the resemblance.
/// A branch counts only with its very condition, and so must be more usual.
constexpr size_t leastWithHabit = 2;
constexpr float shareOfStatement = 0.6F, shareOfBranch = 0.8F;
/// A share of 1, but for rounding.
constexpr float shareOfAll = 0.99F;
/// Another name must have so much more of its words in common with the rule or the call.
constexpr float clearlyBetterShare = 0.4F;

bool storesIntoField(const Tree &statement) {
  return statement.form->name == "=" && statement.children[0]->kind() == Kind::Field;
}

/// Those at the top level, where the code of a statement hole is a block of its own.
Trees statementsOf(const Tree &action) {
  Trees statements;
  for (const TreePtr &child : action.children)
    llvm::append_range(statements,
                       child->kind() == Kind::Block ? statementsOf(*child) : Trees{child});
  return statements;
}

uint64_t hashOfLiterals(const Tree &statement) {
  uint64_t hash = 0;
  if (statement.kind() != Kind::If)
    forEachPart(statement, [&](const Tree &part) {
      if (part.kind() == Kind::Number || part.kind() == Kind::Text)
        hash = mixHash(hash, part.form->label);
    });
  return hash;
}

/// The statement that sets something to the result of malloc, or null.
const Tree *findAllocation(const Tree &action) {
  for (const TreePtr &statement : statementsOf(action))
    if (statement->form->name == "=" && !storesIntoField(*statement) &&
        anyPart(*statement, [](const Tree &part) { return part.form->name == "malloc"; }))
      return statement.get();
  return nullptr;
}

/// An enumerator that stands where no enum is wanted, and that nothing in the rule calls to mind.
bool isStrayEnumerator(const Siblings &siblings, const Tree &parent, const Tree &constant) {
  const Template &own = *constant.form;
  const Type *wanted = nullptr;
  for (size_t i = 0; i < parent.children.size() && i < parent.form->blanks.size(); ++i)
    if (parent.children[i].get() == &constant)
      wanted = parent.kind() == Kind::Assignment ? parent.children[0]->form->type
                                                 : parent.form->blanks[i].type;
  if (own.type->kind != Type::Kind::Enum || !wanted || wanted->kind == Type::Kind::Enum)
    return false;
  const RuleWords &rule = siblings.words;
  Glossary &glossary = siblings.model.glossary;
  for (const WordList *words : {&rule.tokens, &rule.leftSide, &rule.symbols, &rule.implied})
    if (glossary.coverage(glossary.wordsOf(own), *words) > 0)
      return false;
  // The enum has a use of its own, and no like action puts it to this one.
  const auto takesIt = [&](const Template *form) {
    return (form->kind == Kind::Field && form->type == own.type) ||
           llvm::any_of(form->blanks, [&](const Blank &blank) { return blank.type == own.type; });
  };
  const Grammar &grammar = siblings.model.grammar;
  const auto isOfOwnSymbol = [&](int action) {
    return action != siblings.site.action && grammar.rules[grammar.actions[action].hostRule].lhs ==
                                                 grammar.rules[siblings.site.hostRule].lhs;
  };
  return llvm::any_of(siblings.model.catalog.store.all(), takesIt) &&
         llvm::none_of(siblings.model.precedents.all, [&](const Precedent &use) {
           return use.form().type == own.type && use.parent &&
                  use.parent->form().label == parent.form->label &&
                  (use.tree->origin || isOfOwnSymbol(use.action));
         });
}

/// A constant that the project tests for and never produces, and that is no part of a numbering, as
/// -1 for "unbounded". A 0 or a 1 is too often meant as itself.
bool isAwaitedSentinel(components::Catalog &catalog, const Template &constant) {
  const auto flow = catalog.mentions.of(constant);
  const auto isNeighbour = [&](const Template *other) {
    return other->kind == Kind::Constant && other->family == constant.family &&
           (other->value == *constant.value + 1 || other->value == *constant.value - 1);
  };
  return constant.value > Word(1) && flow && flow->consumed > 0 && flow->produced == 0 &&
         (int64_t(*constant.value) < 0 || llvm::none_of(catalog.store.all(), isNeighbour));
}

class BreachFinder {
public:
  BreachFinder(const Siblings &siblings, const Tree &body)
      : siblings(siblings), site(siblings.site), model(siblings.model), body(body) {
    forEachPart(body, [&](const Tree &call) {
      checkTag(call);
      for (const TreePtr &argument : call.children)
        if (findBetterName(siblings, call, *argument))
          breaches.push_back({Feature::WorseNamedSynonym});
    });
    if (site.blank.role != Blank::Role::Body)
      return;
    if (countParts(body, Kind::If) == 0)
      checkUsual(Feature::LacksUsualBranch, shareOfBranch, {}, [](const Tree &statement) {
        return statement.kind() == Kind::If ? statement.children[0]->hash : 0;
      });
    // What the user's own action lacks is no sign against a repair of something else.
    if (siblings.isRepair())
      return;
    std::set<uint64_t> gists;
    forEachPart(body, [&](const Tree &part) { gists.insert(gistOf(part)); });
    checkUsual(Feature::LacksUsualStatement, shareOfStatement, gists, gistOf);
    checkFields();
    checkDepths();
    if (siblings.inheritsResult)
      checkReadsOfResult();
    forEachValue(siblings.readable, [&](unsigned index) { checkValue(index); });
  }

  std::vector<Breach> breaches;

private:
  /// For each sort of statement that close siblings have, and that is not among these. The sort 0
  /// is none. A habit says less where each sibling has a number or a string of its own.
  void checkUsual(Feature feature, float leastShare, const std::set<uint64_t> &present,
                  uint64_t (*sortOf)(const Tree &)) {
    struct Tally {
      size_t count = 0;
      float share = 0;
      const Precedent *closest = nullptr;
      std::set<uint64_t> variants; ///< By their literals.
    };
    llvm::MapVector<uint64_t, Tally> tallies;
    for (const Precedent *root : model.roots)
      for (const Precedent *statement : root->children) {
        // The tool's own guesses make no habit.
        const bool isUsers = root->action != site.action && statement->tree->origin;
        const uint64_t sort = isUsers ? sortOf(*statement->tree) : 0;
        const auto isEarlier = [&](const Precedent *other) {
          return other->index < statement->index && sortOf(*other->tree) == sort;
        };
        if (sort == 0 || present.count(sort) || llvm::any_of(root->children, isEarlier))
          continue;
        Tally &tally = tallies[sort];
        ++tally.count;
        tally.variants.insert(hashOfLiterals(*statement->tree));
        tally.share += siblings.attentionTo(*root);
        if (!tally.closest || siblings.attentionTo(*root) > siblings.attentionTo(*tally.closest))
          tally.closest = statement;
      }
    for (const Tally &tally : llvm::make_second_range(tallies))
      if (tally.count >= leastWithHabit && tally.share >= leastShare)
        breaches.push_back(
            {feature, tally.closest->tree.get(), tally.share / float(tally.variants.size())});
  }

  /// A tag that leads a call has the same number of operands wherever else the grammar has it
  /// there. It is a constant, or a number that a symbol carries. A token's $n counts as its
  /// constant.
  void checkTag(const Tree &call) {
    if (call.kind() != Kind::Call || call.origin || call.children.empty())
      return;
    const Template &tag = *call.children[0]->form;
    PrecedentIndex::List uses;
    if (tag.kind == Kind::Constant)
      uses = model.precedents.labelled(tag.label);
    if (tag.symbol && (tag.kind == Kind::Constant || tag.type->isIntegral()))
      llvm::append_range(uses, model.precedents.reading(*tag.symbol));
    llvm::erase_if(uses, [&](const Precedent *use) {
      return use->action == site.action || use->index != 0 || !use->parent ||
             use->parent->form().kind != Kind::Call;
    });
    if (!uses.empty() && llvm::none_of(uses, [&](const Precedent *use) {
          return use->parent->children.size() == call.children.size();
        }))
      breaches.push_back({Feature::TagOutOfPlace, uses[0]->parent->tree.get()});
  }

  /// Fresh memory is mostly 0, so short examples pass without the stores that clear it.
  void checkFields() {
    const Tree *allocation = findAllocation(body);
    std::set<uint64_t> fields;
    for (const Precedent *root : model.roots) {
      const Tree *theirs = allocation ? findAllocation(*root->tree) : nullptr;
      if (!theirs || theirs->hash != allocation->hash)
        continue;
      for (const TreePtr &store : root->tree->children)
        if (const Tree *field = storesIntoField(*store) ? store->children[0].get() : nullptr;
            field && field->children[0]->hash == allocation->children[0]->hash &&
            (field->form->type->isPointer() || store->children[1]->form->value == Word(0)) &&
            countLabel(body, field->form->label) == 0 && fields.insert(field->form->label).second)
          breaches.push_back({Feature::FieldLeftUnset, store.get()});
    }
  }

  /// What an earlier action of the rule raises, something in the rule lowers.
  void checkDepths() {
    const std::vector<Action> &actions = model.grammar.actions;
    std::map<uint64_t, const Tree *> raised;
    std::set<uint64_t> lowered;
    const auto noteSteps = [&](const Tree &action, bool isEarlier) {
      forEachPart(action, [&](const Tree &step) {
        if (step.kind() != Kind::Assignment || step.children[0]->kind() != Kind::Variable)
          return;
        if (isEarlier && step.form->name == "++" && step.origin)
          raised[step.children[0]->form->label] = &step;
        else if (step.form->name != "++" && step.form->name != "+=" &&
                 (step.origin || countParts(step, Kind::Value) == 0))
          lowered.insert(step.children[0]->form->label);
      });
    };
    noteSteps(body, false);
    for (int action = 0; site.action && action < int(actions.size()); ++action)
      if (action != site.action && actions[action].hostRule == site.hostRule)
        noteSteps(*model.catalog.actions[action],
                  actions[action].range.begin < actions[*site.action].range.begin);
    for (const auto &[variable, step] : raised)
      if (!lowered.count(variable))
        breaches.push_back({Feature::DepthLeftRaised, step});
  }

  /// People write $1 for a field of $$ that still holds Bison's copy of it.
  void checkReadsOfResult() {
    const auto isFieldOfResult = [](const Tree &part) {
      return part.kind() == Kind::Field && part.children[0]->kind() == Kind::Result;
    };
    std::set<uint64_t> stored;
    for (const TreePtr &statement : statementsOf(body)) {
      if (statement->form->name != "=" || !isFieldOfResult(*statement->children[0]))
        return;
      forEachPart(*statement->children[1], [&](const Tree &part) {
        if (isFieldOfResult(part) && !part.origin && !stored.count(part.hash))
          breaches.push_back({Feature::ReadsCopyOfFirst});
      });
      stored.insert(statement->children[0]->hash);
    }
  }

  void checkValue(unsigned index) {
    const Template &value = *site.values[index];
    const size_t reads = countLabel(body, value.label);
    size_t looks = 0;
    forEachPart(body, [&](const Tree &part) {
      looks += part.kind() == Kind::Dereference && part.children[0]->form.get() == &value;
    });
    // Code that only dereferences a value can keep no pointer to it.
    if (reads > 0 && looks == reads && siblings.symbolUses[index].freed >= shareOfAll)
      breaches.push_back({Feature::LacksUsualFree});
    if (reads == 0 && site.isListWritten && (site.listed >> index & 1) && hasFieldFor(value))
      breaches.push_back({Feature::ArgumentNotStored});
  }

  /// Whether the action makes an object with a field of the value's type, and leaves that alone.
  bool hasFieldFor(const Template &value) const {
    const auto hasField = [&](const Template &object) {
      return llvm::any_of(model.catalog.store.all(), [&](const Template *field) {
        return field->kind == Kind::Field &&
               model.catalog.fit(object, field->blanks[0]) != components::Fit::None &&
               model.catalog.fit(value, {field->type, Blank::Role::Source}) ==
                   components::Fit::Exact &&
               countLabel(body, field->label) == 0;
      });
    };
    return countParts(body, Kind::Computed) == 0 &&
           llvm::any_of(statementsOf(body), [&](const TreePtr &statement) {
             const Template &form = *statement->form;
             return form.declared.size() == 1
                        ? hasField(*form.declared[0])
                        : form.name == "=" && statement->children[0]->kind() == Kind::Result &&
                              hasField(*statement->children[0]->form);
           });
  }

  const Siblings &siblings;
  const components::Site &site;
  GrammarModel &model;
  const Tree &body;
};

} // namespace

std::vector<Breach> findBreaches(const Siblings &siblings, const Tree &body) {
  return BreachFinder(siblings, body).breaches;
}

const Template *findBetterName(const Siblings &siblings, const Tree &call, const Tree &argument) {
  const Template &own = *argument.form;
  if ((own.kind != Kind::Constant && own.kind != Kind::Number) || argument.origin || !own.value ||
      own.symbol || !own.type->isIntegral() || !siblings.site.productions.empty())
    return nullptr;
  components::Catalog &catalog = siblings.model.catalog;
  Glossary &glossary = siblings.model.glossary;
  WordList context = siblings.words.tokens;
  llvm::append_range(context, glossary.wordsOf(*call.form));
  const auto shareOf = [&](const Template &form) {
    return own.kind == Kind::Number && &form != &own && isAwaitedSentinel(catalog, form)
               ? 1
               : glossary.coverage(glossary.wordsOf(form), context);
  };
  const Template *better = nullptr;
  float best = shareOf(own) + clearlyBetterShare;
  for (const Template *form : llvm::make_first_range(catalog.fitting({own.type})))
    if (form->kind == Kind::Constant && form->value == own.value && form->isOffered &&
        !form->symbol && (form->type == own.type || own.kind == Kind::Number) &&
        shareOf(*form) > best)
      best = shareOf(*(better = form));
  return better || !isStrayEnumerator(siblings, call, argument)
             ? better
             : &catalog.store.number((long long)*own.value);
}

} // namespace yf::prior
