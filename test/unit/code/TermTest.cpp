#include "code/Evaluate.h"
#include "code/Print.h"
#include "support/Random.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <fstream>

namespace yf {
namespace {

TermPtr intInput(unsigned index) { return makeInput(intType(), index); }
TermPtr intNumber(int value) { return makeNumber(intType(), value); }

std::string show(const TermPtr &term, bool isCxx = false) {
  return printTerm(*term, {{{"a"}, {"b"}, {"x + 1", Precedence::Additive}}, isCxx}).text;
}

std::optional<Word> apply(Op op, int left, int right) {
  return evaluateNumber(*makeOperation(op, {intNumber(left), intNumber(right)}), nullptr);
}

TEST(Evaluate, DivisionTruncatesTowardZero) {
  EXPECT_EQ(apply(Op::Divide, -17, 5), Word(-3));
  EXPECT_EQ(apply(Op::Remainder, -17, 5), Word(-2));
}

TEST(Evaluate, UndefinedBehaviourHasNoValue) {
  EXPECT_FALSE(apply(Op::Divide, 1, 0));
  EXPECT_FALSE(apply(Op::Remainder, INT32_MIN, -1));
  EXPECT_FALSE(apply(Op::Add, INT32_MAX, 1));
  EXPECT_FALSE(apply(Op::ShiftLeft, 1, 31));
  EXPECT_FALSE(apply(Op::ShiftLeft, -1, 1));
  EXPECT_FALSE(apply(Op::ShiftRight, 1, 32));
  EXPECT_FALSE(convert(fromReal(3e9), doubleType(), intType()));
}

TEST(Evaluate, AnUntakenArmIsNotEvaluated) {
  TermPtr quotient = makeOperation(Op::Divide, {intInput(0), intInput(1)});
  TermPtr guarded = makeOperation(Op::Choose, {intInput(1), quotient, intNumber(7)});
  std::array<Word, 2> inputs = {5, 0};
  EXPECT_EQ(evaluateNumber(*guarded, inputs.data()), Word(7));
}

TEST(Print, WritesOnlyTheParenthesesThatAreNeeded) {
  TermPtr product = makeOperation(Op::Multiply, {intInput(0), intNumber(60)});
  TermPtr sum = makeOperation(Op::Add, {product, intInput(1)});
  EXPECT_EQ(show(sum), "a * 60 + b");
  EXPECT_EQ(show(makeOperation(Op::Multiply, {intInput(2), intInput(1)})), "(x + 1) * b");
  EXPECT_EQ(show(makeOperation(Op::ShiftLeft, {sum, intNumber(2)})), "(a * 60 + b) << 2");
  EXPECT_EQ(show(makeOperation(Op::Negate, {intNumber(-1)})), "-(-1)");
}

TEST(Print, CastsWhereCWouldNotConvert) {
  TermPtr real = makeConversion(doubleType(), intInput(0));
  EXPECT_EQ(show(makeOperation(Op::Divide, {real, intInput(1)})), "(double)a / b");
  EXPECT_EQ(show(makeOperation(Op::Divide, {real, intNumber(2)})), "a / 2.0");
  EXPECT_EQ(show(makeOperation(Op::Divide, {makeInput(doubleType(), 0), intNumber(2)})), "a / 2");
}

TEST(Print, MovesAnArgumentOnce) {
  Type owner{Type::Kind::Object, "Ptr"};
  owner.isMoveOnly = true;
  Function wrap{"wrap", &owner, {&owner}, {true}};
  TermPtr call = makeCall(&wrap, Terms(1, makeInput(&owner, 0)));
  EXPECT_EQ(printTerm(*call, {{{"$1"}}, true}).text, "wrap(std::move($1))");
  EXPECT_EQ(printTerm(*call, {{{"std::move($1)"}}, true}).text, "wrap(std::move($1))");
}

TEST(Literal, EscapesWhatCWouldRead) {
  EXPECT_EQ(stringLiteral("a\"\\\n\x01"
                          "2"),
            R"("a\"\\\n\0012")");
  EXPECT_EQ(stringLiteral("?\?/"), "\"?\\?/\"");
  EXPECT_EQ(characterLiteral('\''), R"('\'')");
}

/// Random terms over one variable of each arithmetic type.
class TermMaker {
public:
  TermMaker() {
    for (size_t size : {1, 2, 4, 8})
      for (bool isSigned : {true, false})
        types.push_back(integerType(size, isSigned));
    types.insert(types.end(), {boolType(), realType(4), doubleType()});
  }

  Word word(const Type *type) {
    int64_t range = random.below(4) ? 9 : 70'000;
    long double number = random.between(-range, range);
    return makeNumber(type, number + (type->isReal() ? random.fraction() : 0))->value.word;
  }

  TermPtr term(unsigned depth) {
    size_t index = random.below(types.size());
    if (depth == 0)
      return random.below(4) ? makeInput(types[index], unsigned(index))
                             : makeConstant(types[index], {word(types[index])});
    auto op = Op(random.below(size_t(Op::Choose) + 1));
    Terms operands(op == Op::Choose ? 3 : op >= Op::Add ? 2 : 1);
    bool hasReal = false;
    for (TermPtr &operand : operands) {
      operand = term(unsigned(random.below(depth)));
      hasReal |= operand->type->isReal();
    }
    if (op <= Op::Cast)
      return (op == Op::Cast ? makeCast : makeConversion)(types[index], operands[0]);
    bool needsIntegers = op == Op::Complement || (op >= Op::Remainder && op <= Op::BitXor);
    return needsIntegers && hasReal ? term(depth) : makeOperation(op, operands);
  }

  std::vector<const Type *> types;
  Random random{7};
};

TEST(Evaluate, AgreesWithTheCCompilerOnRandomTerms) {
  TermMaker maker;
  PrintStyle style;
  for (size_t i = 0; i < maker.types.size(); ++i)
    style.inputs.push_back({"v" + std::to_string(i)});
  std::string path = testing::TempDir() + "terms" + std::to_string(getpid());
  std::ofstream source(path + ".c");
  source << "#include <stdio.h>\nint main(void) {\n";
  std::vector<std::pair<std::string, long double>> wanted;
  for (int round = 0; round < 20; ++round) {
    std::vector<Word> inputs;
    source << "{\n";
    for (const Type *type : maker.types) {
      source << "volatile " << type->spelling << " v" << inputs.size() << " = ";
      source << numberLiteral(inputs.emplace_back(maker.word(type)), type) << ";\n";
    }
    for (int i = 0; i < 100; ++i) {
      TermPtr term = maker.term(4);
      std::optional<Word> value = evaluateNumber(*term, inputs.data());
      if (!value || !std::isfinite(numberOf(*value, term->type)))
        continue;
      wanted.emplace_back(printTerm(*term, style).text, numberOf(*value, term->type));
      source << "{ " << term->type->spelling << " r = " << wanted.back().first
             << "; printf(\"%La\\n\", (long double)r); }\n";
    }
    source << "}\n";
  }
  source << "return 0; }\n";
  source.close();
  std::string command = "cd '" + testing::TempDir() +
                        "' && cc -fsigned-char -Wno-overflow "
                        "-Werror=parentheses -Wno-div-by-zero '" +
                        path + ".c' -o '" + path + "' 2>&1 >/dev/null | grep error >&2; '" + path +
                        "'";
  FILE *output = popen(command.c_str(), "r");
  ASSERT_GT(wanted.size(), 1000U);
  for (const auto &[text, number] : wanted) {
    long double computed = 0;
    ASSERT_EQ(fscanf(output, "%La", &computed), 1);
    EXPECT_EQ(computed, number) << text;
  }
  EXPECT_EQ(pclose(output), 0);
  std::remove(path.c_str());
  std::remove((path + ".c").c_str());
}

TEST(Print, WritesAnUpdateWhicheverSideHasItsTarget) {
  const TermPtr total = makeInput(intType(), 0), step = makeInput(intType(), 1);
  const auto print = [&](Op op, const Terms &operands) {
    return printTerm(*makeAssign(total, makeOperation(op, operands)), {{{"total"}, {"step"}}}).text;
  };
  EXPECT_EQ(print(Op::Subtract, {total, step}), "total -= step");
  EXPECT_EQ(print(Op::Add, {step, total}), "total += step");
  EXPECT_EQ(print(Op::Subtract, {step, total}), "total = step - total");
}

} // namespace
} // namespace yf
