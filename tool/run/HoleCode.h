// The C that stands for a hole in the instrumented parser. It pauses and asks the tool, and then
// takes the tool's value or runs one of the hole's versions.
#pragma once

#include "run/Versions.h"

#include <functional>

namespace yf::run {

class HoleCoder {
public:
  HoleCoder(const Sketch &sketch, const VersionTable &versions);

  /// `render` gives the text of a range of the grammar, with what is in it instrumented.
  std::string useCode(unsigned use, const std::function<std::string(Range)> &render) const;
  /// For a hole that is a whole action: statements that may set yf_pick.
  std::string pauseCode(unsigned hole) const;

private:
  struct Visit;
  struct Argument {
    std::string text;
    bool hasAddress = true;
    std::string copy; ///< Of a constant, for the interpreter.
  };

  std::vector<Argument> argumentsAt(unsigned use, const std::function<std::string(Range)> &render,
                                    std::string &copies) const;
  bool hasAddress(unsigned use, unsigned parameter) const;
  void addParameter(Visit &code, const analysis::Parameter &parameter, unsigned index,
                    const Argument &argument, const std::string &name) const;
  std::string visitCode(unsigned hole, const std::vector<Argument> &arguments,
                        const std::string &prefix) const;
  std::string versionsCode(unsigned use, const std::vector<Argument> &arguments) const;
  std::string typeNameAt(unsigned use) const;
  std::string resultCode(unsigned use) const;

  const Sketch &sketch;
  const Grammar &grammar;
  const VersionTable &versions;
  /// For each use of a hole, its node and what it is assigned to, where there are such.
  std::vector<const analysis::Syntax *> nodes, targets;
};

/// Declares a variable with the type of its initialiser.
inline std::string copyKeyword(const Sketch &sketch) {
  return sketch.isCxx ? "auto " : "__auto_type ";
}

} // namespace yf::run
