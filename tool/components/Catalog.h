// Everything that candidates are made of, for one grammar.
//
// The catalog holds each action as a tree, and the templates that those trees are made of. To these
// it adds what the language provides, and what the project declares: functions, constructors,
// members, variables and constants. A template is tried if some action uses it or if it is offered.
#pragma once

#include "components/Fit.h"
#include "components/Mentions.h"
#include "components/TemplateStore.h"

#include <functional>
#include <map>

namespace yf::components {

class Catalog {
public:
  explicit Catalog(const Sketch &sketch);
  Catalog(const Catalog &) = delete;
  Catalog &operator=(const Catalog &) = delete;

  /// The templates, other than values and locals, that may stand in the blank.
  const std::vector<std::pair<const Template *, Fit>> &fitting(const Blank &blank);
  Fit fit(const Template &form, const Blank &blank) const {
    return fitOf(form, blank, sketch.isCxx);
  }
  bool fits(const Template &form, const Blank &blank) const {
    return fit(form, blank) != Fit::None;
  }

  /// False for a token that the lexer is seen to return with no value.
  bool mayHaveValue(int symbol) const { return valueless.count(symbol) == 0; }

  const Sketch &sketch;
  TemplateStore store;
  Trees actions;                    ///< For each of Grammar::actions, a Block with origins.
  std::set<std::string> harmful;    ///< Declared functions that could do harm.
  std::set<const Type *> nodeTypes; ///< Pointers that some function makes of several arguments.
  Mentions mentions;
  /// What listing candidates has taken so far, in units of the work of scoring one option.
  size_t work = 0;
  /// Called now and then during that work. It throws if the job is to end.
  std::function<void()> checkAlive = [] {};
  /// By symbol, for pointers: what its %destructor calls, or null if that is no single call.
  std::map<int, const Template *> destructors;

private:
  std::set<int> valueless;
  std::vector<const Template *> general; ///< Those that do not depend on the site.
  std::map<std::tuple<const Type *, Blank::Role, std::string>,
           std::vector<std::pair<const Template *, Fit>>>
      fittingByBlank;
};

/// The label of the leaf that stands for this use of a hole in Catalog::actions.
uint64_t labelOfUse(unsigned use);

bool isMathCall(const Template &form);

/// The functions and members, by their bare names.
std::set<std::string> calledByActions(const Sketch &sketch);

// The catalog's sources, in the order in which it draws on them.

std::set<int> findValuelessTokens(const Sketch &sketch);
/// `harmful` functions are added but not offered.
void addDeclared(TemplateStore &store, const std::set<std::string> &harmful);
Trees readActions(TemplateStore &store);
std::map<int, const Template *> addDestructors(TemplateStore &store);
void addLanguage(TemplateStore &store, const Trees &actions);
void addCallVariants(TemplateStore &store, const Trees &actions);

} // namespace yf::components
