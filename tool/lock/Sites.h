// The places where a fill writes in a grammar, and what a lock has for each.
#pragma once

#include "lock/LockFile.h"

#include <set>

namespace yf::lock {

/// An action with holes, or with --fill-missing an alternative with no action.
struct Site {
  size_t rule = 0, item = 0; ///< In the grammar's outline. A missing action would be the last item.
  Range range;               ///< Empty for a missing action.
  /// What a completed grammar has there.
  struct Code {
    Edit edit;
    Range origin; ///< In that grammar.
    std::vector<std::pair<Range, std::string>> holes;
  };
  std::optional<Code> locked;
};

/// Indices of sites.
using SiteSet = std::set<size_t>;

class Sites {
public:
  /// The grammar must outlive this.
  Sites(const Outlined &grammar, const Outlined &lock, bool fillsMissing);

  /// Those for which the lock has no code.
  SiteSet unlocked() const;
  /// With the sites that share a hole's name with these, since that is one function.
  SiteSet withNamesakes(SiteSet set) const;
  /// The grammar with the lock's code at every site but these. They keep their holes, or have what
  /// `filled` has, which is then that text completed.
  std::string text(const SiteSet &open, const Outlined *filled = nullptr) const;
  /// The same with every line at its own number, for messages. With `isBlank` no hole is left.
  std::string textInPlace(const SiteSet &open, bool isBlank = false) const;

  std::vector<Site> all;

private:
  const WrittenItem *actionAt(const Site &site) const;
  Edit takeAction(const Site &site, const Outlined &filled) const;
  Site::Code addedAction(const Site &site, const Outlined &source, size_t rule) const;

  const Outlined &grammar;
};

} // namespace yf::lock
