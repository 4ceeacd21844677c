#include "prior/Edits.h"

#include "prior/Pointless.h"
#include <llvm/ADT/STLExtras.h>

#include <cmath>

namespace yf::prior {
namespace {

using Kind = Template::Kind;
using Role = Blank::Role;

/// A statement moves past at most this many others.
constexpr int maxMove = 3;

/// What is unlikely in a near miss is most often just what has brought it near.
constexpr float earnedSurprise = 0.7F;

TreePath childOf(TreePath path, unsigned index) {
  path.push_back(index);
  return path;
}

class PlaceFinder {
public:
  PlaceFinder(Prior &prior, const Precedent &body, bool isNearMiss,
              std::vector<Observation> *records)
      : prior(prior), siblings(prior.siblings), records(records) {
    const components::Site &site = siblings.site;
    const TreePtr &part = partAt(body.tree, site.path);
    const Task task = fillTask(prior);
    for (const Derivation::Step &step : derive(prior, task, part).steps)
      surprises[step.part] += step.isListed || step.part->form->isPortable ? step.option.cost : 0;
    for (auto &[each, surprise] : surprises)
      if (isNearMiss && !each->origin && each->kind() != Kind::Block)
        surprise = std::min(surprise, earnedSurprise);
    forEachPart(*body.tree, [&](const Tree &each) {
      const ValueSet value = siblings.valueIn(each);
      readTwice |= read & value;
      read |= value;
    });
    size = float(countParts(*part));
    visit(body.tree, *part, site.path);
  }

  std::vector<EditPlace> places;

private:
  float surpriseAt(const Tree &part) const {
    const auto found = surprises.find(&part);
    return found == surprises.end() ? 0 : found->second;
  }

  float innerSurprise(const Tree &part) const {
    float sum = 0;
    forEachPart(part, [&](const Tree &each) { sum += &each == &part ? 0 : surpriseAt(each); });
    return sum;
  }

  template <class More>
  void add(EditPlace place, const Tree &part, float surprise, const More &more) {
    Score score = siblings.score(size_t(part.kind()), place.kind,
                                 records ? &records->emplace_back() : nullptr);
    score.add(Feature::NoFault, -1);
    score.add(Feature::Surprise, std::log(1 + surprise));
    score.add(Feature::HighSurprise, surprise / unlistedCost);
    score.add(Feature::Unsurprising, std::exp(-5 * surprise));
    score.add(Feature::PlaceCount, std::log(size) / 2);
    score.add(Feature::AnyUnread, (siblings.readable & ~read) != 0);
    score.add(Feature::ResultUnset, (siblings.result & ~read) != 0);
    more(score);
    place.score = score.sum;
    places.push_back(std::move(place));
  }

  void visit(const TreePtr &body, const Tree &part, const TreePath &path) {
    const bool isBlock = part.kind() == Kind::Block;
    if (!isBlock || (path == siblings.site.path && part.children.size() > 1))
      addReplacement(body, part, path);
    if (isBlock)
      addRearrangements(
          part, path, !path.empty() && partAt(body, {path.begin(), path.end() - 1})->form->isCase);
    else if (part.form->isValue() || part.form->isLiteral())
      addSwaps(body, part, path);
    for (unsigned i = 0; i < part.children.size(); ++i) {
      if (isBlock)
        llvm::erase_if(leaves, [](auto &leaf) { return leaf.first->kind() != Kind::Value; });
      visit(body, *part.children[i], childOf(path, i));
    }
  }

  void addReplacement(const TreePtr &body, const Tree &part, const TreePath &path) {
    const Blank blank = siblings.site.blankIn(body, path);
    const bool isExpression = blank.role != Role::Body && blank.role != Role::Statement;
    add({Context::Replace, path}, part, surpriseAt(part), [&](Score &score) {
      score.add(Feature::InnerSurprise, std::log(1 + innerSurprise(part)));
      score.add(Feature::ReadTwice, (readTwice & siblings.valueIn(part)) != 0);
      score.add(Feature::UnreadFits,
                isExpression && (prior.supplyFor(blank).direct & siblings.readable & ~read));
      score.add(Feature::IsFirst, blank.role == Role::Condition);
      score.add(Feature::InPointless,
                isPointless(part) ||
                    (!path.empty() && isPointless(*partAt(body, {path.begin(), path.end() - 1}))));
      score.add(Feature::AtEnd, !isExpression);
      addSymptomOfReplacing(prior.settings.evidence.symptom, body, path, score);
      score.add(Feature::Misprinted,
                prior.settings.evidence.misprintedTexts.count(part.form->label) > 0);
    });
  }

  void addRearrangements(const Tree &block, const TreePath &path, bool isAfterLabel) {
    const int count = int(block.children.size());
    // What follows the statement after a label belongs to the switch's own block.
    const int lastGap = isAfterLabel && count == 1 ? 0 : count;
    for (int i = 0; i <= lastGap; ++i) {
      const Tree &next = i < count ? *block.children[i] : block;
      const float own = surpriseAt(next);
      const float after =
          i < count ? surpriseAt(i + 1 < count ? *block.children[i + 1] : block) : 0;
      add({Context::Insert, childOf(path, i)}, next, own, [&](Score &score) {
        score.add(Feature::IsFirst, i == 0);
        // What comes near to filling a hole lacks a statement as a rule.
        score.add(Feature::StatementWanted,
                  !siblings.site.path.empty() || lacksStatement(prior.settings.evidence.symptom));
        score.add(Feature::Depth, path != siblings.site.path);
        score.add(Feature::OtherSurprise, std::log(1 + surpriseAt(block)));
      });
      if (i == count)
        break;
      const auto aboutStatement = [&](Score &score) {
        score.add(Feature::InnerSurprise, std::log(1 + innerSurprise(next)));
        score.add(Feature::OtherSurprise, std::log(1 + after));
        score.add(Feature::IsFirst, count == 1);
      };
      add({Context::Delete, childOf(path, i)}, next, own, aboutStatement);
      // To move a statement up by one is to move its neighbour down. None leaves its case.
      for (int to = std::max(0, i - maxMove); to <= std::min(count - 1, i + maxMove); ++to)
        if (to != i && to != i - 1 &&
            std::none_of(block.children.begin() + std::min(i, to),
                         block.children.begin() + std::max(i, to) + 1,
                         [](const TreePtr &passed) { return passed->form->isCase; }))
          add({Context::Move, childOf(path, i), childOf(path, to)}, next, own, aboutStatement);
    }
  }

  void addSwaps(const TreePtr &body, const Tree &leaf, const TreePath &path) {
    // C only warns of two pointers that are in each other's places.
    const auto belongsAt = [&](const Tree &part, const TreePath &place) {
      return siblings.model.catalog.fit(*part.form, components::blankAt(body, place)) ==
             components::Fit::Exact;
    };
    for (const auto &[other, otherPath] : leaves)
      if (other->hash != leaf.hash &&
          (other->form->type == leaf.form->type ||
           (!belongsAt(leaf, path) && belongsAt(leaf, otherPath) && belongsAt(*other, path))) &&
          (other->kind() == leaf.kind() || other->kind() == Kind::Null ||
           leaf.kind() == Kind::Null)) {
        const float first = surpriseAt(*other);
        const bool isFar = otherPath[0] != path[0];
        add({Context::Swap, otherPath, path}, leaf, first, [&](Score &score) {
          score.add(Feature::OtherSurprise, std::log(1 + surpriseAt(leaf)));
          score.add(Feature::FarSwap, isFar);
        });
      }
    leaves.emplace_back(&leaf, path);
  }

  Prior &prior;
  const Siblings &siblings;
  std::vector<Observation> *records;
  std::unordered_map<const Tree *, float> surprises;
  ValueSet read = 0, readTwice = 0;
  float size = 0;
  /// Of the statement so far, and the values of earlier ones.
  std::vector<std::pair<const Tree *, TreePath>> leaves;
};

} // namespace

std::vector<EditPlace> findEditPlaces(Prior &prior, const Precedent &body, bool isNearMiss,
                                      std::vector<Observation> *records) {
  return PlaceFinder(prior, body, isNearMiss, records).places;
}

std::optional<Task> taskFor(Prior &prior, const Precedent &body, const EditPlace &place) {
  if (place.kind == Context::Replace)
    return replaceTask(prior, body, place.path);
  if (place.kind == Context::Insert)
    return insertTask(prior, body, place.path);
  return std::nullopt;
}

TreePtr rearranged(const TreePtr &body, const EditPlace &place) {
  const TreePtr &part = partAt(body, place.path);
  if (place.kind == Context::Swap)
    return withPartAt(withPartAt(body, place.path, partAt(body, place.other)), place.other, part);
  const TreePath above(place.path.begin(), place.path.end() - 1);
  const Tree &block = *partAt(body, above);
  Trees statements = block.children;
  statements.erase(statements.begin() + place.path.back());
  if (place.kind == Context::Move)
    statements.insert(statements.begin() + place.other.back(), part);
  return withPartAt(body, above, makeTree(*block.form, std::move(statements)));
}

} // namespace yf::prior
