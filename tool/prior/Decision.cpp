#include "prior/Decision.h"

#include <llvm/ADT/STLExtras.h>

namespace yf::prior {

Context Place::context() const {
  using Role = Blank::Role;
  if (blank.role == Role::Statement)
    return isInner ? Context::InnerStatement : Context::Statement;
  if (parent && parent->frees)
    return Context::Released;
  switch (blank.role) {
  case Role::Source:
    return Context::Source;
  case Role::Variadic:
    return Context::Variadic;
  case Role::Operand:
    return Context::Operand;
  case Role::Target:
    return Context::Target;
  case Role::Condition:
    return Context::Condition;
  case Role::Receiver:
    return Context::Receiver;
  case Role::Format:
  case Role::NewText:
    return Context::Format;
  default:
    return Context::Argument;
  }
}

uint64_t Place::key() const {
  uint64_t key = mixHash(position, previous);
  for (const void *pointer :
       std::initializer_list<const void *>{blank.type, parent, guide, replaced, lastGuide})
    key = mixHash(key, uintptr_t(pointer));
  const unsigned flags = isInner + 2 * isLone + 4 * isLast + 8 * isReplacement;
  return mixHash(mixHash(key, blank.nonterminal.value_or(~0U)),
                 flags + (depth << 4) + (unsigned(blank.role) << 12));
}

uint64_t Usage::key() const {
  uint64_t key = mixHash(read + (uint64_t(freed) << 32), mixHash(targets, shapes) + handedOn);
  const unsigned flags = isResultSet + 2 * isResultSetLater + 4 * hasJumped;
  key = mixHash(key, stored + (uint64_t(uint8_t(lastRead)) << 32) + (uint64_t(localsRead) << 40) +
                         (uint64_t(kept) << 48) + (uint64_t(flags + 8 * statements) << 56));
  for (const Template *local : locals)
    key = mixHash(key, uintptr_t(local));
  return key;
}

std::vector<const Precedent *> reusableParts(const Precedent *replaced) {
  constexpr size_t maxParts = 8;
  std::vector<const Precedent *> parts;
  if (!replaced)
    return parts;
  parts.push_back(replaced);
  for (const Precedent *child : replaced->children)
    if (child->form().kind == Template::Kind::Block)
      llvm::append_range(parts, child->children);
    else
      parts.push_back(child);
  parts.resize(std::min(parts.size(), maxParts));
  return parts;
}

uint8_t keptBit(const Precedent *replaced, const Precedent &part) {
  const std::vector<const Precedent *> parts = reusableParts(replaced);
  const auto found =
      llvm::find_if(parts, [&](auto *each) { return each->tree->hash == part.tree->hash; });
  return found == parts.end() ? 0 : uint8_t(1U << (found - parts.begin()));
}

} // namespace yf::prior
