#include "prior/Derivation.h"

#include "components/Formats.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

using Kind = Template::Kind;

/// A template may be written after several guides. This many are followed to the end.
constexpr size_t guidesTried = 2;
/// About what it costs to depart from a guide in one node.
constexpr float departureCost = 2;
/// A node with no guide counts as this much of a departure, since nothing misleads it.
constexpr float unguidedShare = 0.7F;

/// Whether it is arithmetic that has a constant, or more than one operator.
bool suitsNumericSearch(const Tree &tree) {
  const auto isOtherCode = [](const Tree &part) {
    return part.kind() != Kind::Value && part.kind() != Kind::Field &&
           part.kind() != Kind::Number && (!part.form->op || part.kind() == Kind::Assignment);
  };
  return tree.kind() == Kind::Operator && tree.form->type->isNumber() &&
         countParts(tree, Kind::Operator) > 1 && !anyPart(tree, isOtherCode);
}

class Deriver {
public:
  struct Progress {
    Draft draft;
    Derivation derivation;
    /// The names of locals do not matter: the target's, and ours.
    llvm::SmallVector<std::pair<const Template *, const Template *>> locals;
  };

  Deriver(Prior &prior, bool isThorough) : prior(prior), isThorough(isThorough) {}

  void writeBlock(Progress &progress, const Tree &block) {
    for (const TreePtr &statement : block.children)
      write(progress, *statement);
    const std::vector<Option> ends =
        optionsFor(progress, [](const Option &each) { return !each.form; });
    take(progress, ends.empty() ? Option{nullptr, nullptr, false, unlistedCost} : ends[0], block,
         !ends.empty());
  }

  void write(Progress &progress, const Tree &target) {
    std::vector<Option> options =
        optionsFor(progress, [&](const Option &each) { return matches(progress, each, target); });
    if (options.empty() || suitsNumericSearch(target))
      llvm::append_range(options, optionsFor(progress, [&](const Option &each) {
                           return isLeftOpen(each, target);
                         }));
    if (options.empty())
      return writeUnlisted(progress, target);
    std::vector<std::pair<float, Option>> ranked;
    ranked.reserve(options.size());
    for (const Option &option : options)
      ranked.emplace_back(option.cost + departureCost * departures(option, target), option);
    llvm::stable_sort(ranked, llvm::less_first());
    ranked.resize(std::min(ranked.size(),
                           ranked[0].second.keeps || target.children.empty() ? 1 : guidesTried));
    std::optional<Progress> best;
    for (const auto &entry : ranked) {
      Progress attempt{progress.draft, {}, progress.locals};
      take(attempt, entry.second, target, true);
      if (!entry.second.keeps && !entry.second.form->blanks.empty())
        writeChildren(attempt, target);
      if (!best || attempt.derivation.cost < best->derivation.cost)
        best = std::move(attempt);
    }
    progress.draft = std::move(best->draft);
    progress.locals = std::move(best->locals);
    progress.derivation.cost += best->derivation.cost;
    llvm::append_range(progress.derivation.steps, best->derivation.steps);
  }

private:
  template <class Test> std::vector<Option> optionsFor(const Progress &progress, const Test &test) {
    const Place place = progress.draft.place();
    const std::shared_ptr<const Menu> menu = prior.menu(place, progress.draft.usage);
    std::vector<Option> options;
    llvm::copy_if(menu->own, std::back_inserter(options), test);
    for (const Option &option : *menu->shared)
      if (test(option))
        options.emplace_back(option).cost += menu->sharedOffset;
    if (options.empty() && isThorough)
      llvm::copy_if(prior.everyOption(place, progress.draft.usage), std::back_inserter(options),
                    test);
    return options;
  }

  bool matches(const Progress &progress, const Option &option, const Tree &target) const {
    if (!option.form)
      return false;
    if (option.keeps)
      return option.guide->tree->hash == target.hash;
    const Template &form = *option.form, &wanted = *target.form;
    if (wanted.isValue() && form.isValue() && !wanted.input)
      return prior.siblings.indexOf(wanted) == prior.siblings.indexOf(form);
    for (const auto &[theirs, ours] : llvm::reverse(progress.locals))
      if (theirs == &wanted)
        return ours == &form;
    if (form.label != wanted.label || form.blanks.size() != wanted.blanks.size())
      return false;
    for (size_t i = 0; i < form.blanks.size() && &form != &wanted; ++i)
      if (!form.blanks[i].isLikeFirst && form.blanks[i].role != Blank::Role::Body && !form.op &&
          !prior.siblings.model.catalog.fits(*target.children[i]->form, form.blanks[i]))
        return false;
    return true;
  }

  static bool isLeftOpen(const Option &option, const Tree &target) {
    if (!option.form || option.keeps)
      return false;
    if (option.form->kind == Kind::Computed)
      return target.kind() == Kind::Number || suitsNumericSearch(target);
    return option.form->kind == Kind::OpenText && target.kind() == Kind::Text &&
           (option.form->name != "format" ||
            components::withGaps(target.form->bytes) == option.form->bytes);
  }

  float departures(const Option &option, const Tree &target) const {
    if (option.keeps || option.form->blanks.empty())
      return 0;
    float count = 0;
    for (size_t i = 0; i < target.children.size(); ++i)
      count += departures(option.guide ? option.guide->child(i) : nullptr, *target.children[i]);
    return count;
  }

  float departures(const Precedent *guide, const Tree &target) const {
    if (!guide)
      return unguidedShare * float(countParts(target));
    const Template &theirs = guide->form();
    const Siblings &siblings = prior.siblings;
    float count =
        theirs.isValue() && target.form->isValue()
            ? siblings.counterpart(theirs, guide->action) != siblings.indexOf(*target.form)
            : theirs.label != target.form->label;
    for (size_t i = 0; i < target.children.size(); ++i)
      count +=
          departures(theirs.kind == target.kind() ? guide->child(i) : nullptr, *target.children[i]);
    return count;
  }

  static void take(Progress &progress, const Option &option, const Tree &target, bool isListed) {
    progress.derivation.steps.push_back(
        {progress.draft.place(), progress.draft.usage, option, &target, isListed});
    progress.derivation.cost += option.cost;
    progress.draft = progress.draft.choose(option);
    if (option.form && !option.keeps && !target.form->declared.empty())
      progress.locals.emplace_back(target.form->declared[0], option.form->declared[0]);
  }

  void writeChildren(Progress &progress, const Tree &target) {
    for (size_t i = 0; i < target.children.size(); ++i)
      if (target.form->blanks[i].role == Blank::Role::Body)
        writeBlock(progress, *target.children[i]);
      else
        write(progress, *target.children[i]);
  }

  void writeUnlisted(Progress &progress, const Tree &target) {
    if (target.kind() != Kind::Block) {
      take(progress, {target.form.get(), nullptr, false, unlistedCost}, target, false);
      return writeChildren(progress, target);
    }
    // Braces around statements change nothing that the prior knows of.
    for (const TreePtr &statement : target.children)
      if (!progress.draft.result())
        write(progress, *statement);
  }

  Prior &prior;
  const bool isThorough;
};

} // namespace

bool Derivation::isReachable() const {
  return written && llvm::all_of(steps, [](const Step &step) { return step.isListed; });
}

Derivation derive(Prior &prior, const Task &task, const TreePtr &target, bool isThorough) {
  Deriver deriver(prior, isThorough);
  Deriver::Progress progress{Draft(prior, task)};
  if (task.place.blank.role == Blank::Role::Body)
    deriver.writeBlock(progress, *target);
  else
    deriver.write(progress, *target);
  progress.derivation.written = progress.draft.result();
  return std::move(progress.derivation);
}

} // namespace yf::prior
