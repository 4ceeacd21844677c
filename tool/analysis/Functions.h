// Decides which of the user's functions and macros holes may call, and keeps one entry for each way
// of calling them.
#pragma once

#include "analysis/TypeTable.h"
#include "code/Term.h"

#include <set>

namespace yf::analysis {

class FunctionPool {
public:
  FunctionPool(std::deque<Function> &storage, TypeTable &types, const Scope &scope,
               std::set<std::string> requested)
      : storage(storage), types(types), scope(scope), requested(std::move(requested)) {}

  /// A call of a declared function or constructor with arguments of these types. Null if holes may
  /// not make it.
  const Function *addCall(std::string name, CXCursor declaration, const Type *result,
                          const std::vector<const Type *> &arguments);
  /// Null if holes may not call it.
  const Function *add(Function function);
  /// Lets holes call it even if it frees or reports errors.
  void request(const std::string &name) { requested.insert(name); }
  bool has(const std::string &name) const { return byName.count(name) != 0; }

private:
  bool isVisibleOutsideActions(CXCursor declaration) const;
  bool addParameter(Function &function, CXType declared, const Type *argument, bool isDeduced);

  std::deque<Function> &storage;
  TypeTable &types;
  const Scope &scope;
  std::set<std::string> requested;
  std::multimap<std::string, Function *> byName;
};

/// Whether a function of this name and result frees what it is given.
bool namesARelease(const std::string &name, const Type *result);

} // namespace yf::analysis
