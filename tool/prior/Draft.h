// A tree in the making.
//
// A task says what to write: the part at some path of an action, or a new statement there. A draft
// is the task with some decisions made, from the top down and from left to right. It is a stack of
// the templates that still have an empty blank. Drafts share their stacks and never change, so a
// search can keep many.
#pragma once

#include "prior/Prior.h"

namespace yf::prior {

struct Task {
  TreePtr body; ///< The whole action.
  TreePath path;
  bool inserts = false; ///< The new statement goes before the one at the path.
  Place place;
  Usage usage;

  /// The action with the written part in it.
  TreePtr apply(const TreePtr &part) const;
};

/// To write the site's part of the action from nothing.
Task fillTask(Prior &prior);
/// `body` is the root of adopted code.
Task replaceTask(Prior &prior, const Precedent &body, const TreePath &path);
Task insertTask(Prior &prior, const Precedent &body, const TreePath &path);

class Draft {
public:
  /// The task must outlive the draft and all that come from it.
  Draft(Prior &prior, const Task &task);

  /// The finished part; null until then.
  const TreePtr &result() const { return finished; }
  /// The block that is being written, as far as it goes, if a statement of it has just ended.
  TreePtr statementsSoFar() const;
  /// The next decision.
  Place place() const;
  Draft choose(const Option &option) const;

  Prior *prior;
  const Task *task;
  Usage usage;

private:
  struct Frame;
  void open(const Template &form, const Precedent *guide, const Place &place);
  void openBlock(const Precedent *guide, bool isInner);
  void close(TreePtr tree, const Precedent *guide);

  std::shared_ptr<const Frame> top;
  TreePtr finished;
};

} // namespace yf::prior
