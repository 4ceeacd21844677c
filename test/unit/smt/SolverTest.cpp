#include "smt/Solver.h"

#include "code/Evaluate.h"
#include "code/Print.h"
#include "smt/Script.h"
#include "support/Files.h"
#include "support/Process.h"
#include "support/Random.h"

#include <gmock/gmock.h>

#include <filesystem>

namespace yf::smt {
namespace {

using Status = SolverAnswer::Status;
using testing::AnyOf;
using testing::HasSubstr;

const std::vector<Op> arithmetic = {Op::Add, Op::Subtract, Op::Multiply, Op::Divide, Op::Remainder};

UnknownFunction binaryUnknown(const std::vector<Op> &ops, const Type *type = intType()) {
  Nonterminal number{"number", type};
  Nonterminal truth{"truth", boolType()};
  for (const TermPtr &leaf :
       {makeInput(type, 0), makeInput(type, 1), makeNumber(type, 1), makeNumber(type, 2)})
    number.productions.push_back({leaf});
  const Terms blanks = {makeBlank(type, 0), makeBlank(type, 1)};
  for (const Op op : ops) {
    if (op == Op::Choose)
      number.productions.push_back(
          {makeOperation(op, {makeBlank(boolType(), 2), blanks[0], blanks[1]}), {0, 0, 1}});
    else
      number.productions.push_back({makeConversion(type, makeOperation(op, blanks)), {0, 0}});
  }
  truth.productions.push_back({makeOperation(Op::Less, blanks), {0, 0}});
  return {"a hole\n(check-synth)", {type, type}, type, {{number, truth}}};
}

TermPtr number(long double value) { return makeNumber(intType(), value); }
TermPtr equal(const TermPtr &left, const TermPtr &right) {
  return makeOperation(Op::Equal, {left, right});
}

Query examples(UnknownFunction unknown, const std::vector<std::array<long double, 3>> &rows) {
  const Type *type = unknown.result;
  Query query{{std::move(unknown)}};
  for (const auto &row : rows)
    query.constraints.push_back(
        equal(makeUnknown(type, 0, {makeNumber(type, row[0]), makeNumber(type, row[1])}),
              makeNumber(type, row[2])));
  return query;
}

std::string show(const TermPtr &term) { return printTerm(*term, {{{"a"}, {"b"}}}).text; }

class SolverTest : public testing::Test {
protected:
  ~SolverTest() override { unsetenv("CVC5"); }

  std::string solve(const Query &query, unsigned effort = 0) {
    const SolverAnswer answer = Solver(job, "").solve(query, effort);
    std::string text = answer.problem;
    for (const TermPtr &term : answer.terms)
      text += (text.empty() ? "" : "; ") + show(term);
    status = answer.status;
    return text;
  }

  void fakeSolver(const std::string &script) {
    const std::string path = job.makeDirectory("fake") + "/cvc5";
    writeFile(path, "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(path, std::filesystem::perms::owner_all);
    setenv("CVC5", path.c_str(), 1);
  }

  Job job{JobOptions{}};
  Status status = Status::GaveUp;
};

TEST_F(SolverTest, DivisionTruncates) {
  EXPECT_EQ(solve(examples(binaryUnknown(arithmetic), {{91, 4, 22}, {-17, 5, -3}, {17, -5, -3}})),
            "a / b");
  EXPECT_EQ(solve(examples(binaryUnknown(arithmetic), {{47, 10, 7}, {-17, 5, -2}})), "a % b");
}

TEST_F(SolverTest, FindsConditionals) {
  EXPECT_THAT(solve(examples(binaryUnknown({Op::Add, Op::Subtract, Op::Choose}),
                             {{4, 9, 9}, {23, 6, 23}, {-8, -3, -3}})),
              AnyOf("a < b ? b : a", "b < a ? a : b"));
}

TEST_F(SolverTest, UsesBitVectorsForBitOperators) {
  EXPECT_THAT(solve(examples(binaryUnknown({Op::Add, Op::BitAnd, Op::BitXor, Op::ShiftLeft}),
                             {{12, 10, 6}, {-1, 77, -78}, {5, 3, 6}})),
              AnyOf("a ^ b", "b ^ a"));
}

TEST_F(SolverTest, NarrowTypesWrap) {
  EXPECT_EQ(solve(examples(binaryUnknown(arithmetic, integerType(1, false)),
                           {{3, 10, 249}, {90, 7, 83}})),
            "a - b");
}

TEST_F(SolverTest, RefusesATermThatOverflows) {
  solve(examples(binaryUnknown({Op::Add, Op::Divide}),
                 {{2000000000, 2000000000, 2000000000}, {3, 9, 6}, {10, 30, 20}}));
  EXPECT_EQ(status, Status::GaveUp);
}

TermPtr variable(unsigned index, const Type *type = intType()) { return makeInput(type, index); }

/// 1000 / x0 % x1 == 22 and so on, for x0 = x1 = 45.
Problem digits() {
  Problem problem{{intType(), intType()}, {}, true};
  for (int whole : {1000, 4971, 6491, 2541, 1091, 6581, 966, 8527})
    problem.constraints.push_back(
        equal(makeOperation(Op::Remainder,
                            {makeOperation(Op::Divide, {number(whole), variable(0)}), variable(1)}),
              number(int(whole / 45 % 45))));
  for (unsigned index : {0, 1})
    problem.constraints.push_back(makeOperation(Op::Greater, {variable(index), number(0)}));
  return problem;
}

Problem solving(const TermPtr &constraint, const Type *type = intType()) {
  return {{type}, {constraint}, true};
}

std::string showAll(const SolverAnswer &answer) {
  std::string text;
  for (const TermPtr &term : answer.terms)
    text += (text.empty() ? "" : " ") + show(term);
  return text;
}

TEST_F(SolverTest, OneProcessAnswersProblemsInEachTheory) {
  const std::string starts = job.scratch() + "/starts";
  fakeSolver("echo >> " + starts + "; exec " + requireTool(Tool::Cvc5)[0] + " \"$@\"");
  Solver solver(job, "");
  EXPECT_EQ(showAll(solver.satisfy(digits(), 1)), "45 45");
  auto triple = [](const Type *type) {
    return makeOperation(Op::Multiply, {variable(0, type), number(3)});
  };
  EXPECT_EQ(showAll(solver.satisfy(solving(equal(triple(intType()), number(-21))), 0)), "-7");
  EXPECT_EQ(solver.satisfy(solving(equal(triple(intType()), number(22))), 0).status,
            Status::Infeasible);
  EXPECT_EQ(
      showAll(solver.satisfy(
          solving(equal(triple(doubleType()), makeNumber(doubleType(), -4.5)), doubleType()), 0)),
      "-1.5");
  EXPECT_EQ(
      showAll(solver.satisfy(
          solving(equal(makeOperation(Op::BitXor, {variable(0), number(5)}), number(-2))), 0)),
      "-5");
  EXPECT_EQ(readFile(starts)->text, "\n");
}

TEST_F(SolverTest, WidensWhenANarrowAnswerWrapsAround) {
  // At eight bits some square is 17; in an int none is.
  const TermPtr square = makeOperation(Op::Multiply, {variable(0), variable(0)});
  const SolverAnswer answer = Solver(job, "").satisfy(solving(equal(square, number(17))), 0);
  EXPECT_THAT(answer.status, AnyOf(Status::Infeasible, Status::GaveUp));
  EXPECT_EQ(job.costs.solverQueries, 2U);
}

TEST_F(SolverTest, NeverTrustsItsValues) {
  const Problem problem =
      solving(equal(makeOperation(Op::BitXor, {variable(0), number(5)}), number(6)));
  auto answering = [](const std::string &values) {
    return "while read line; do case $line in *check-sat*) echo sat;; *get-value*) echo '" +
           values + "';; *echo*) echo '\"end\"';; esac; done";
  };
  fakeSolver(answering("((x0 #b11))"));
  EXPECT_EQ(Solver(job, "").satisfy(problem, 0).status, Status::Solved);
  for (const std::string &script : std::vector<std::string>{
           "kill -SEGV $$", "yes", "exit 0", answering("((x0 #b10))"), answering("((x0")}) {
    fakeSolver(script);
    Solver solver(job, "");
    for (int tries = 0; tries < 3; ++tries)
      EXPECT_EQ(solver.satisfy(problem, 0).status, Status::Broken) << script;
    const unsigned queries = job.costs.solverQueries;
    EXPECT_THAT(solver.satisfy(problem, 0).problem, HasSubstr("cvc5"));
    EXPECT_EQ(job.costs.solverQueries, queries);
  }
}

TEST_F(SolverTest, AMissingSolverIsBroken) {
  setenv("CVC5", (job.scratch() + "/absent").c_str(), 1);
  EXPECT_THAT(Solver(job, "").satisfy(digits(), 0).problem, HasSubstr("not found"));
}

TEST_F(SolverTest, SolvesNestedUnknownsAndRanges) {
  Query query = examples(binaryUnknown({Op::Add, Op::Multiply}), {{4, 9, 13}});
  query.unknowns.push_back(query.unknowns[0]);
  const TermPtr nested =
      makeUnknown(intType(), 0, {makeUnknown(intType(), 1, {number(6), number(7)}), number(3)});
  query.constraints.push_back(
      makeOperation(Op::And, {makeOperation(Op::LessEqual, {number(44), nested}),
                              makeOperation(Op::LessEqual, {nested, number(46)})}));
  EXPECT_THAT(solve(query, 2), testing::MatchesRegex("[ab] \\+ [ab]; [ab] \\* [ab]"));
}

TEST_F(SolverTest, SharedPartsAreWrittenOnce) {
  Query query = examples(binaryUnknown(arithmetic), {});
  TermPtr sum = makeUnknown(intType(), 0, {number(1), number(2)});
  for (int level = 0; level < 200; ++level)
    sum = makeOperation(Op::Subtract, {sum, sum});
  query.constraints.push_back(equal(sum, number(0)));
  EXPECT_LT(smt::writeScript(query, numberTheory(), false, 0).text.size(), 100000U);
}

TEST_F(SolverTest, GivesUpWithinItsEffort) {
  solve(examples(binaryUnknown(arithmetic), {{41, 17, 99991}, {20, 7, -5003}, {6, 31, 77}}));
  EXPECT_EQ(status, Status::GaveUp);
}

TEST_F(SolverTest, FindsTermsOverReals) {
  EXPECT_EQ(solve(examples(binaryUnknown({Op::Add, Op::Divide}, doubleType()),
                           {{9, 4, 2.25}, {-1, 8, -0.125}})),
            "a / b");
}

TEST_F(SolverTest, SavedQueriesRunByThemselves) {
  const std::string directory = job.scratch() + "/new/queries";
  Solver solver(job, directory);
  solver.solve(examples(binaryUnknown(arithmetic), {{41, 17, 58}}), 0);
  solver.satisfy(solving(equal(makeOperation(Op::Add, {variable(0), number(5)}), number(47))), 0);
  auto run = [&](const char *name) {
    return runProcess(job, {{requireTool(Tool::Cvc5)[0], directory + name}}).output;
  };
  EXPECT_THAT(run("/query-0001.sy"), HasSubstr("define-fun h0"));
  EXPECT_THAT(run("/query-0002.sy"), HasSubstr("x0 () Int 42"));
}

TEST_F(SolverTest, NeverTrustsTheSolver) {
  for (const char *script :
       {"kill -SEGV $$", "echo hello", "echo '((('", "yes", "exit 0",
        "echo '((define-fun h0 () Int 58))'", "echo '((define-fun h0 () Int (p0_0_0 x0)))'",
        "echo '((define-fun h0 () Int (let ((t (p0_0_4 t t))) t)))'"}) {
    fakeSolver(script);
    EXPECT_THAT(solve(examples(binaryUnknown(arithmetic), {{41, 17, 58}})), HasSubstr("cvc5"));
    EXPECT_EQ(status, Status::Broken) << script;
  }
}

TEST_F(SolverTest, ReadsAnAnswerThatRepeatsAPart) {
  EXPECT_THAT(solve(examples(binaryUnknown({Op::Add, Op::Multiply}),
                             {{2, 5, 49}, {7, 4, 121}, {10, 3, 169}})),
              testing::MatchesRegex(R"(\([ab] \+ [ab]\) \* \([ab] \+ [ab]\))"));
}

const std::vector<const Type *> inputTypes = {
    boolType(), integerType(1, true),  integerType(2, false), intType(),
    intType(),  integerType(4, false), integerType(8, true),  integerType(8, false)};

TermPtr randomTerm(Random &random, const smt::Theory &theory, int depth) {
  const auto op = Op(random.between(int(Op::Cast), int(Op::Choose)));
  if (depth == 0 || !theory.expresses(op)) {
    const size_t index = random.below(inputTypes.size());
    return makeInput(inputTypes[index], unsigned(index));
  }
  Terms operands(op <= Op::Not ? 1 : op == Op::Choose ? 3 : 2);
  for (TermPtr &operand : operands)
    operand = randomTerm(random, theory, int(random.below(size_t(depth))));
  return op == Op::Cast ? makeCast(random.pick(inputTypes), operands[0])
                        : makeOperation(op, operands);
}

TEST_F(SolverTest, EncodingAgreesWithTheEvaluator) {
  const std::vector<int64_t> edges = {0,  1,  -1,  2,         3,         -7,        31,
                                      32, 63, 255, INT32_MAX, INT32_MIN, INT64_MAX, INT64_MIN};
  Random random(7);
  for (const Theory *theory : {&numberTheory(), &bitVectorTheory()}) {
    std::string script = "(set-logic ALL)" + theory->preamble();
    std::vector<std::string> claims;
    for (int round = 0; round < 1500; ++round) {
      std::vector<Word> inputs;
      std::string bindings;
      for (const Type *type : inputTypes) {
        inputs.push_back(*convert(Word(random.pick(edges)), integerType(8, true), type));
        bindings += smt::form("x" + std::to_string(inputs.size() - 1),
                              {theory->literal(inputs.back(), type)});
      }
      const TermPtr term = randomTerm(random, *theory, 3);
      const std::optional<Word> value = evaluateNumber(*term, inputs.data());
      Encoder encoder(*theory);
      const smt::Formula formula = encoder.encode(*term);
      const std::string claim =
          value ? smt::conjunction(
                      {formula.defined,
                       smt::form("=", {formula.value, theory->literal(*value, term->type)})})
                : smt::form("not", {formula.defined});
      claims.push_back("(simplify (let (" + bindings + ") " + encoder.withBindings(claim) + "))\n");
      script += claims.back();
    }
    std::istringstream verdicts(
        runProcess(job, {{requireTool(Tool::Cvc5)[0], "--lang=smt2"}, "", {}, script}).output);
    for (const std::string &claim : claims) {
      std::string verdict;
      std::getline(verdicts, verdict);
      ASSERT_EQ(verdict, "true") << claim;
    }
  }
}

} // namespace
} // namespace yf::smt
