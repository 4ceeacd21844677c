#include "judge/Group.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::judge {

Case *Group::findFailure(SearchContext &context, const Completion &completion) {
  auto isUnready = [&](const Case *subject) { return !subject->isReady(frozen, holes); };
  while (true) {
    llvm::erase_if(cases, isUnready);
    llvm::erase_if(active, isUnready);
    Case *failure = firstFailure(context, cases, completion);
    if (!failure || !isUnready(failure))
      return failure;
  }
}

bool Group::activate(Case *subject) {
  if (llvm::is_contained(active, subject))
    return false;
  active.push_back(subject);
  return true;
}

} // namespace yf::judge
