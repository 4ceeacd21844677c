#include "prior/Habits.h"

#include "prior/Synonyms.h"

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

} // namespace yf::prior
