#include "analysis/References.h"

#include "grammar/Outline.h"
#include "support/Text.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::analysis {

std::string spellReference(const Grammar &grammar, int rule, int position) {
  const Range range = grammar.rules[rule].range;
  // Most rules have no name, and need no scan of the file.
  if (grammar.file->slice(range).find('[') != std::string::npos)
    for (const WrittenRule &written : scanOutline(grammar.file).rules) {
      if (written.range.begin != range.begin || size_t(position) > written.items.size())
        continue;
      const WrittenItem &item = written.items[position - 1];
      if (isIdentifier(item.name) && item.name != written.lhs && item.name != item.symbol &&
          llvm::count_if(written.items, [&](auto &each) { return each.name == item.name; }) == 1)
        return "$" + item.name;
    }
  return "$" + std::to_string(position);
}

std::string spellImplicitArgument(const Grammar &grammar, unsigned use, size_t argument) {
  const HoleUse &hole = grammar.holes[use];
  return spellReference(grammar, grammar.actions[hole.action].hostRule,
                        std::stoi(hole.implicitArguments[argument].substr(1)));
}

} // namespace yf::analysis
