#include "search/CallSpace.h"

#include "term/Literal.h"

#include <llvm/ADT/StringExtras.h>

namespace yf {
namespace {

using Kind = Habit::Kind;

bool isText(const Type *type) {
  return type->kind == Type::Kind::CString || type->kind == Type::Kind::String;
}

/// A real is not taken for an integer unasked.
bool suits(const Type *from, const Type *to) {
  return isAssignable(from, to) && !(from->isReal() && to->isIntegral());
}

/// printf returns a number too, but nobody fills a hole with it.
bool givesValue(const Function &function, const Type *type) {
  return suits(function.result, type) && !(function.formatParameter && type->isNumber());
}

class CallSpaceMaker {
public:
  CallSpaceMaker(const Sketch &sketch, const Hole &hole, const Hints &hints, const Habits &habits,
                 const Vocabulary &vocabulary, CallSpaceOptions options)
      : sketch(sketch), hole(hole), hints(hints), habits(habits), vocabulary(vocabulary),
        options(options) {}

  Space make() {
    space.start = hole.isStatement() ? statements() : values(hole.result, noHabit);
    return std::move(space);
  }

private:
  unsigned addNonterminal(const Type *type) {
    space.nonterminals.push_back({type->spelling, type, {}, false});
    return unsigned(space.nonterminals.size() - 1);
  }

  void add(unsigned head, const TermPtr &pattern, std::vector<unsigned> operands, unsigned cost) {
    Nonterminal &nonterminal = space.nonterminals[head];
    nonterminal.productions.push_back(
        {nonterminal.type == voidType() ? pattern : makeConversion(nonterminal.type, pattern),
         std::move(operands), cost});
  }

  /// Of the names for one value, the cheapest stays.
  void addConstant(unsigned head, const TermPtr &constant, unsigned cost) {
    for (Production &production : space.nonterminals[head].productions)
      if (const Term &other = stripConversions(*production.pattern);
          other.kind == Term::Kind::Constant && other.value == constant->value &&
          other.name.empty() == constant->name.empty()) {
        if (cost < production.cost)
          production = {makeConversion(production.pattern->type, constant), {}, cost};
        return;
      }
    add(head, constant, {}, cost);
  }

  unsigned statements() {
    unsigned head = addNonterminal(voidType());
    for (const Function &function : sketch.functions)
      addCall(head, function, function.result == voidType() || function.formatParameter ? 0 : 1);
    for (unsigned i = 0; i < hole.inputs.size(); ++i)
      if (const HoleInput &input = hole.inputs[i]; input.isAssignable) {

        add(head, makeAssign(makeInput(input.type, i), makeBlank(input.type, 0)),
            {values(input.type, noHabit)},
            1 + (isSpent(sketch, hole, i) ? 8 : 0) + (input.path.empty() ? 0 : 1));
      }
    add(head, makeSequence({makeBlank(voidType(), 0), makeBlank(voidType(), 1)}), {head, head}, 0);
    return head;
  }

  void addCall(unsigned head, const Function &function, unsigned extra) {
    auto [found, isNew] = arguments.try_emplace(function.id, function.parameters.size());
    Terms blanks;
    for (size_t i = 0; i < function.parameters.size(); ++i)
      blanks.push_back(makeBlank(function.parameters[i], unsigned(i)));
    // Numbering the parameters first lets a function appear in its own arguments.
    std::vector<unsigned> &heads = found->second;
    for (size_t i = 0; isNew && i < heads.size(); ++i)
      heads[i] = addNonterminal(function.parameters[i]);
    for (size_t i = 0; isNew && i < heads.size(); ++i) {
      if (function.formatParameter == i)
        addUsualConstants(heads[i], habits.of(function, i));
      else
        fill(heads[i], habits.of(function, i));
    }
    bool isNamedInOutput = resembles(function.name, vocabulary.newWords);
    add(head, makeCall(&function, blanks), heads,
        (isNamedInOutput ? 1 : habits.cost(function)) + extra);
  }

  unsigned values(const Type *type, const Habit &habit) {
    auto [found, isNew] = general.try_emplace(type);
    if (isNew)
      fill(found->second = addNonterminal(type), habit);
    return found->second;
  }

  void fill(unsigned head, const Habit &habit) {
    const Type *type = space.nonterminals[head].type;
    if (options.leavesNumbersOpen && type->isNumber() && !habit.takesSymbols()) {
      add(head, makeUnknown(type, 0, {}), {}, 1);
      return;
    }
    addInputs(head, habit.surprise(Kind::Input));
    if (type->isPointer() || (type->isMoveOnly && habit.weights.count(Kind::Null)))
      add(head, makeConstant(type, {}, sketch.nullFor(type)), {}, 1 + habit.surprise(Kind::Null));
    addUsualConstants(head, habit);
    if (type->isNumber())
      addNumbers(head, habit);
    if (isText(type))
      addTexts(head, habit);
    unsigned nesting = head == space.start ? 0 : habit.surprise(Kind::Computed);
    for (const Function &function : sketch.functions)
      if (givesValue(function, type))
        addCall(head, function, nesting + (type->isNumber() && head != space.start ? 1 : 0));
    if (type->isPointer() && head == space.start)
      addNullTests(head);
    if (type->kind == Type::Kind::Struct && !type->spelling.empty()) {
      Terms blanks;
      std::vector<unsigned> fields;
      for (const Field &field : type->fields) {
        blanks.push_back(makeBlank(field.type, unsigned(fields.size())));
        fields.push_back(values(field.type, noHabit));
      }
      add(head, makeAggregate(type, blanks), fields, 1);
    }
  }

  /// "$1 ? join($1, $3) : $3", for lists and optional parts.
  void addNullTests(unsigned head) {
    const Type *type = space.nonterminals[head].type;
    for (unsigned i = 0; i < hole.parameters.size(); ++i)
      if (const Parameter &tested = hole.parameters[i];
          tested.role == Parameter::Role::Argument && tested.type->isPointer())
        add(head,
            makeOperation(Op::Choose,
                          {makeInput(tested.type, i), makeBlank(type, 0), makeBlank(type, 1)}),
            {head, head}, 3);
  }

  void addInputs(unsigned head, unsigned surprise) {
    const Type *type = space.nonterminals[head].type;
    for (unsigned i = 0; i < hole.inputs.size(); ++i) {
      const HoleInput &input = hole.inputs[i];
      bool isResult = hole.parameters[input.parameter].role == Parameter::Role::Result;
      bool isCharacter = type->kind == Type::Kind::String && input.type == integerType(1, true);
      if ((suits(input.type, type) || (isCharacter && head != space.start)) &&
          (!isResult || input.path.empty()))
        add(head, makeInput(input.type, i), {},
            1 + surprise + (input.isIndirect ? 2 : 0) + (isResult ? 1 : 0));
    }
  }

  void addUsualConstants(unsigned head, const Habit &habit) {
    constexpr size_t few = 3;
    for (const auto &[constant, weight] : habit.constants)
      if (suits(constant->type, space.nonterminals[head].type) || constant->value.isLiteral ||
          space.nonterminals[head].type->kind == Type::Kind::Enum)
        addConstant(head, constant,
                    habit.constants.size() <= few ? 2
                    : constant->value.isLiteral   ? 4
                                                  : 3);
  }

  unsigned symbolCost(const Term &symbol, unsigned otherwise) const {
    bool isPunctuation =
        symbol.name.size() == 3 && llvm::StringRef("()[]{},;").contains(symbol.name[1]);
    // A rule with %prec shares its token with another rule, which has the better claim to it.
    bool isShared =
        hints.precedenceToken &&
        Word(sketch.grammar.symbols[*hints.precedenceToken].tokenNumber) != symbol.value.word;
    if (hints.suggests(symbol, sketch))
      return isPunctuation ? 3 : isShared ? 2 : 1;
    if (symbol.name[0] == '\'')
      return vocabulary.newWords.count(std::string(1, char(symbol.value.word))) ? 2 : otherwise;
    return resembles(symbol.name, hints.words) || resembles(symbol.name, vocabulary.newWords)
               ? 2
               : otherwise;
  }

  void addSymbols(unsigned head, const Habit &habit) {
    const Type *type = space.nonterminals[head].type;
    std::set<NamedConstant::Origin> usual;
    for (const NamedConstant &constant : sketch.constants)
      for (const auto &use : habit.constants)
        if (!use.first->name.empty() && use.first->name == constant.term->name)
          usual.insert(constant.origin);
    bool isUnheardOf = &habit == &noHabit
                           ? !hole.inputs.empty()
                           : habit.total > 0 && llvm::all_of(habit.constants, [](const auto &use) {
                               return use.first->name.empty();
                             });
    unsigned surprise = habit.surprise(Kind::Constant) + (isUnheardOf ? 2 : 0);
    for (const NamedConstant &constant : sketch.constants) {
      const Term &term = *constant.term;
      if (term.name.empty() || !suits(term.type, type) || !term.type->isNumber())
        continue;
      bool isStranger = !usual.empty() && !usual.count(constant.origin) && term.name[0] != '\'';
      unsigned cost =
          symbolCost(term, usual.count(constant.origin) ? 3 : 4) + surprise + (isStranger ? 2 : 0);
      addConstant(head, constant.term,
                  constant.origin == NamedConstant::Origin::Requested ? std::min(cost, 2U) : cost);
    }
    for (const Vocabulary::Phrase &phrase : vocabulary.phrases)
      if (phrase.text.size() == 1 && type->isIntegral())
        addConstant(
            head, makeConstant(intType(), {Word(phrase.text[0])}, characterLiteral(phrase.text[0])),
            phrase.cost + surprise + (usual.empty() ? 1 : 0));
    // Where characters serve as node kinds, one may be meant that shows nowhere.
    if (llvm::any_of(habit.constants, [](const auto &use) { return use.first->name[0] == '\''; }))
      for (char sign : llvm::StringRef("?:!@#$%^&*+-=<>/|~.,;"))
        addConstant(head, makeConstant(intType(), {Word(sign)}, characterLiteral(sign)),
                    4 + surprise);
  }

  void addNumbers(unsigned head, const Habit &habit) {
    const Type *type = space.nonterminals[head].type;
    for (const Enumerator &enumerator : type->enumerators) {
      TermPtr constant = makeConstant(type, {Word(enumerator.value)}, enumerator.name);
      addConstant(head, constant,
                  resembles(enumerator.name, hints.words)
                      ? 1
                      : symbolCost(*constant, type->enumerators.size() > 3 ? 3 : 2));
    }
    if (type->kind == Type::Kind::Enum)
      return;
    if (type != boolType())
      addSymbols(head, habit);
    unsigned surprise = habit.takesSymbols() ? 2 : habit.surprise(Kind::Constant);
    space.nonterminals[head].allowsAnyConstant = type != boolType();
    for (int number : {0, 1, 2, -1})
      addConstant(head, makeNumber(type, number), (number == 0 || number == 1 ? 2 : 3) + surprise);
    for (long double number : vocabulary.numbers)
      if (std::fabs(number) < 0x1p62L)
        addConstant(head, makeNumber(type, number), 5 + surprise);
    if (!options.leavesNumbersOpen)
      addArithmetic(head, head == space.start ? 0 : habit.surprise(Kind::Computed));
  }

  void addArithmetic(unsigned head, unsigned surprise) {
    const Type *type = promote(space.nonterminals[head].type);
    unsigned operand = head;
    if (type != space.nonterminals[head].type || head != space.start)
      operand = values(type, noHabit);
    TermPtr left = makeBlank(type, 0);
    auto costOf = [&](Op op) {
      return surprise + (hints.operators.count(op) ? 1 : op <= Op::Divide ? 2 : 3);
    };
    for (Op op : {Op::Negate, Op::Not})
      add(head, makeOperation(op, {left}), {operand}, costOf(op) + 1);
    for (auto op = Op::Add; op <= Op::Or; op = Op(unsigned(op) + 1))
      if (op <= Op::Divide ||
          (hints.operators.count(op) && (type->isIntegral() || op >= Op::Less)) ||
          (head == space.start &&
           (isComparison(op) || (op == Op::Remainder && type->isIntegral()))))
        add(head, makeOperation(op, {left, makeBlank(type, 1)}), {operand, operand}, costOf(op));
  }

  void addTexts(unsigned head, const Habit &habit) {
    const Type *type = space.nonterminals[head].type;
    space.nonterminals[head].allowsAnyConstant = true;
    unsigned surprise = habit.surprise(Kind::Constant);
    bool takesTokens =
        !habit.constants.empty() && llvm::none_of(habit.constants, [](const auto &use) {
          return use.first->value.bytes.find_first_of(" ()[]{},;") != std::string::npos;
        });
    for (const Vocabulary::Phrase &phrase : vocabulary.phrases) {
      bool isInRule = hints.words.count(llvm::StringRef(phrase.text).lower()) && phrase.cost <= 2;
      addConstant(head, makeText(type, phrase.text),
                  (isInRule ? 1 : phrase.cost) + surprise +
                      (takesTokens && !phrase.isOneToken ? 3 : 0));
    }
    for (int token : hints.tokens)
      if (const std::string &literal = sketch.grammar.symbols[token].literal; !literal.empty())
        addConstant(head, makeText(type, literal), 3 + surprise);
    for (const NamedConstant &constant : sketch.constants)
      if (constant.term->value.isLiteral)
        addConstant(head, constant.term,
                    constant.origin == NamedConstant::Origin::Requested ? 2 : 5);
    addConstant(head, makeText(type, ""), 4);
    if (type->kind == Type::Kind::String)
      add(head, makeOperation(Op::Add, {makeBlank(type, 0), makeBlank(type, 1)}), {head, head}, 1);
  }

  const Sketch &sketch;
  const Hole &hole;
  const Hints &hints;
  const Habits &habits;
  const Vocabulary &vocabulary;
  CallSpaceOptions options;
  const Habit noHabit;
  Space space;
  std::map<const Type *, unsigned> general;
  std::map<unsigned, std::vector<unsigned>> arguments; ///< The nonterminals of each function.
};

} // namespace

Space makeCallSpace(const Sketch &sketch, const Hole &hole, const Hints &hints,
                    const Habits &habits, const Vocabulary &vocabulary, CallSpaceOptions options) {
  return CallSpaceMaker(sketch, hole, hints, habits, vocabulary, options).make();
}

bool isSpent(const Sketch &sketch, const Hole &hole, unsigned input) {
  std::string name = describeTerm(sketch, hole, *makeInput(hole.inputs[input].type, input));
  return name[0] == '$' && name[1] != '$' && name.find("->") == std::string::npos;
}

bool couldCall(const Sketch &sketch, const Hole &hole) {
  if (hole.dsl)
    return llvm::any_of(hole.dsl->nonterminals, [](const Nonterminal &head) {
      return llvm::any_of(head.productions, [](const Production &production) {
        return hasEffects(*production.pattern);
      });
    });
  // "??k()" is a constant, unless the user names a function.
  bool isConstant = hole.parameters.empty() || hole.parameters[0].role != Parameter::Role::Argument;
  return llvm::any_of(sketch.functions, [&](const Function &function) {
    return givesValue(function, hole.result) && (!isConstant || function.isRequested);
  });
}

} // namespace yf
