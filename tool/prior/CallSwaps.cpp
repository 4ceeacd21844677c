#include "prior/CallSwaps.h"

#include "components/Site.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {
namespace {

/// `first` comes before `second` in the text.
bool maySwap(const TreePtr &code, const TreePath &first, const TreePath &second) {
  const Tree &one = *partAt(code, first), &other = *partAt(code, second);
  if (one.form->type != other.form->type || one.hash == other.hash ||
      (one.kind() != Template::Kind::Call && other.kind() != Template::Kind::Call))
    return false;
  const size_t shared =
      std::mismatch(first.begin(), first.end(), second.begin(), second.end()).first - first.begin();
  // In the user's own code, a slip stays within one list of arguments.
  if (one.origin || other.origin)
    return shared + 1 == first.size() && second.size() == first.size();
  return shared < first.size() && (shared > 0 || code->kind() != Template::Kind::Block);
}

} // namespace

Trees findCallSwaps(const TreePtr &code) {
  std::vector<TreePath> paths = pathsOfParts(*code);
  llvm::erase_if(paths, [&](const TreePath &path) {
    return path.empty() || components::blankAt(code, path).role != Blank::Role::Argument;
  });
  Trees versions;
  for (size_t i = 0; i < paths.size(); ++i)
    for (const TreePath &later : llvm::drop_begin(paths, i + 1))
      if (maySwap(code, paths[i], later))
        versions.push_back(withPartAt(withPartAt(code, paths[i], partAt(code, later)), later,
                                      partAt(code, paths[i])));
  return versions;
}

} // namespace yf::prior
