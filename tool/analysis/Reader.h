// Builds the Syntax of one action from the compiler's tree for the probe. A node whose type depends
// on a placeholder has a null type until the holes are typed.
#pragma once

#include "analysis/Functions.h"
#include "analysis/Probe.h"
#include "analysis/Syntax.h"
#include "analysis/Tokens.h"

namespace yf::analysis {

/// What the readers of all actions share.
struct Reading {
  const Grammar &grammar;
  const Probe &probe;
  const ParsedUnit &unit;
  const Scope &scope;
  TypeTable &types;
  FunctionPool &functions;
};

class ActionReader {
public:
  /// `block` is the compiler's node for the action with this index in Probe::actions.
  ActionReader(const Reading &reading, size_t action, CXCursor block);

  /// With ranges in the grammar.
  Syntax readAction();
  /// The statements of a query in this action, with ranges that count from the query's start. None
  /// if the compiler objects to it.
  std::optional<Syntax> readQuery(Marks::Span query);

private:
  /// A reference or a hole, which is one node whatever it was replaced by.
  struct Atom {
    size_t end = 0;
    Syntax::Kind kind = Syntax::Kind::Reference;
    unsigned index = 0;
  };

  // Reader.cpp
  void addAtom(Marks::Span span, Syntax::Kind kind, unsigned index);
  const Atom *atomAt(Range range) const;
  std::vector<Range> outermostMacros(Range range) const;
  bool isMacroUse(Range range) const;
  /// Covers whole every macro that the node begins or ends in.
  std::optional<Range> rangeOf(CXCursor cursor) const;
  std::string written(Range range) const;
  /// The nodes from the cursor down to the outermost expression that lies in the range, if any.
  Cursors pathTo(CXCursor cursor, Range range) const;
  void readAtom(Syntax &node, CXCursor cursor, const Atom &atom);
  void readParts(Syntax &node, CXCursor cursor);
  Syntax readStatement(CXCursor cursor, Range range);
  void readControl(Syntax &node, CXCursor cursor);
  void readDeclaration(Syntax &node, CXCursor cursor);

  // ReadExpression.cpp
  Syntax read(CXCursor cursor);
  void readByKind(Syntax &node, CXCursor cursor);
  bool readOperands(Syntax &node, const Cursors &operands, size_t count);
  bool readAsConstant(Syntax &node, CXCursor cursor);
  void readName(Syntax &node, CXCursor cursor);
  void readUnary(Syntax &node, const Cursors &operands);
  void readBinary(Syntax &node, const Cursors &operands);
  void readMember(Syntax &node, CXCursor cursor);
  void readList(Syntax &node, CXCursor list);
  void readCast(Syntax &node, CXCursor cursor);
  /// Notes that the context converts the node to the type, if that is known.
  void expect(Syntax &node, const Type *type) const;
  void expectFields(Syntax &aggregate, const Type *type) const;

  // ReadCall.cpp
  bool readOperatorCall(Syntax &node, CXCursor cursor);
  void readCall(Syntax &node, CXCursor cursor);
  void readArguments(Syntax &node, CXCursor cursor, Range list);
  void readReceiver(Syntax &node, CXCursor call);
  std::string callableName(const std::string &name, CXCursor callee) const;
  const Type *parameterType(const Cursors &callees, size_t position, size_t count) const;
  std::string functionBehind(const Syntax &macro, CXCursor cursor) const;
  void readMacro(Syntax &node, CXCursor cursor);
  /// Returns whether the macro only takes the argument's value.
  bool readMacroArgument(Syntax &macro, CXCursor cursor, Range range);
  void expectFromMacroBody(Syntax &argument, CXCursor user, CXCursor operand);

  const Reading &reading;
  const CXCursor block;
  const Range whole;
  const Tokens tokens;
  std::map<size_t, Atom> atoms;
  std::map<size_t, CXCursor> queryBlocks;
  std::vector<Range> macros; ///< The outermost ones in the action, query or argument being read.
  bool isInMacroArgument = false;
};

} // namespace yf::analysis
