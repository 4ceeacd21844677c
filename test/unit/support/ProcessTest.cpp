#include "support/Files.h"
#include "support/Helpers.h"
#include "support/Posix.h"

#include <gmock/gmock.h>

#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <sys/stat.h>
#include <thread>

namespace yf {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using End = ProcessResult::End;

/// A killed process takes a moment to go, and may stay as a zombie if nobody reaps orphans.
bool ends(const std::string &id) {
  for (int attempt = 0; attempt < 2000; ++attempt) {
    std::string line;
    if (!std::getline(std::ifstream("/proc/" + std::string(trim(id)) + "/stat"), line) ||
        line.find(") Z") != std::string::npos)
      return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return false;
}

struct Process : testing::Test {
  Job job{{}};
  Command command;
  ProcessResult run(const std::string &text) { return runShell(job, text, command); }
};

TEST_F(Process, GetsItsInputPlaceAndEnvironment) {
  command.input = "in\n";
  command.directory = job.makeDirectory("here");
  command.environment = {{"X", "old"}, {"X", "a b"}};
  const ProcessResult result = run("cat; echo $X $TMPDIR; pwd >&2; exit 3");
  EXPECT_EQ(result.output, "in\na b " + job.scratch() + "\n");
  EXPECT_EQ(result.errors, command.directory + "\n");
  EXPECT_EQ(result.describeEnd(), "exited with status 3");
}

TEST_F(Process, MayReadAllOrNoneOfALargeInput) {
  command.input.assign(4 << 20, 'x');
  EXPECT_EQ(run("cat").output.size(), command.input.size());
  EXPECT_TRUE(run("true").succeeded());
}

TEST_F(Process, StartsWithNoBlockedSignalAndNoCoreDump) {
  EXPECT_EQ(run("ulimit -c").output, "0\n");
  EXPECT_EQ(run("kill -TERM $$; echo survived").describeEnd(), "was killed by SIGTERM");
  EXPECT_TRUE(run("exit 139").crashed());
}

TEST_F(Process, TakesItsDescendantsWithIt) {
  EXPECT_TRUE(ends(run("sleep 1000 & echo $!").output));
}

TEST_F(Process, ThatIsCutOffTakesOtherGroupsWithIt) {
  command.outputLimit = 100;
  const std::string output = run("setsid sh -c 'echo $$; seq 100; sleep 1000'; true").output;
  EXPECT_TRUE(ends(output.substr(0, output.find('\n'))));
}

TEST_F(Process, StopsAtEachLimit) {
  command.outputLimit = 1000;
  EXPECT_EQ(run("yes").end, End::Flooded);
  EXPECT_EQ(run("yes >&2").errors.size(), 1000U);
  command.cpuLimit = 0.05;
  EXPECT_EQ(run("(while :; do :; done); true").end, End::TimedOut);
  EXPECT_TRUE(run("sleep 0.1").succeeded());
  command = {};
  command.memoryLimit = 20 << 20;
  EXPECT_EQ(run("x=1; while :; do x=$x$x; done").describeEnd(),
            "was killed by SIGKILL (it passed the limit of 20 MiB of memory)");
  command.timeLimit = 0.05;
  EXPECT_EQ(run("exec >&- 2>&-; sleep 1000").end, End::TimedOut);
}

TEST_F(Process, InheritsNoDescriptorOfAnotherThread) {
  const std::string alone = run("ls /proc/self/fd").output;
  job.forEach(100, [&](size_t) { EXPECT_EQ(run("ls /proc/self/fd").output, alone); });
}

TEST_F(Process, Converses) {
  const std::string path = job.scratch() + "/pipe";
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  const Descriptor pipe(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  command.converse = [&](Child &child) {
    ASSERT_TRUE(child.waitReadable(pipe.get()));
    EXPECT_EQ(child.output(), "first\n");
    child.stop();
    char byte = 0;
    EXPECT_EQ(read(pipe.get(), &byte, 1), 1);
    EXPECT_FALSE(child.waitReadable(pipe.get()));
  };
  EXPECT_EQ(run("echo first; echo >" + path + "; sleep 1000").end, End::Stopped);
}

TEST_F(Process, NamesAProgramThatCannotStart) {
  command.arguments = {"/no/such/program"};
  EXPECT_THAT(failureOf([&] { runProcess(job, command); }),
              HasSubstr("cannot run '/no/such/program': No such"));
}

TEST_F(Process, QuotedWordsSurviveTheShellAndOurSplitter) {
  for (const std::string word : {"", "a b", "it's", "$x`y`\\", "\"é[*]\"\n", "a=b", "~"}) {
    EXPECT_EQ(run("printf %s " + shellQuote(word)).output, word);
    EXPECT_THAT(splitWords(shellQuote(word)), ElementsAre(word));
  }
  EXPECT_THAT(splitWords(R"( -DA="x \"y\" \n"  b\ c)"), ElementsAre(R"(-DA=x "y" \n)", "b c"));
  EXPECT_THAT(failureOf([] { splitWords("'a"); }), HasSubstr("not closed"));
}

TEST(Commands, NeedNoShellOnlyIfPlain) {
  EXPECT_TRUE(isPlainCommand("/bin/sh -e in_1.txt"));
  EXPECT_TRUE(isPlainCommand("./sh --a=b", "/bin"));
  for (const char *text : {"sh", "/bin/sh <in", "/bin/sh $A", "A=/bin/sh", "/bin/sh\n/bin/sh",
                           "/bin/no-such-program", "/etc/passwd", ""})
    EXPECT_FALSE(isPlainCommand(text)) << text;
}

TEST(Tools, ComeFromTheEnvironment) {
  setenv("CVC5", "sh -e", 1);
  EXPECT_THAT(requireTool(Tool::Cvc5), ElementsAre(testing::EndsWith("/sh"), "-e"));
  setenv("CVC5", "/no/cvc5", 1);
  EXPECT_THAT(failureOf([] { requireTool(Tool::Cvc5); }), HasSubstr("install the package 'cvc5'"));
  unsetenv("CVC5");
}

TEST(Jobs, EndTheirChildrenAtTheDeadline) {
  Job job({Log::Level::Quiet, 0.05});
  EXPECT_THAT(failureOf([&] { runShell(job, "sleep 1000"); }),
              HasSubstr("time ran out after 0.05 s"));
}

TEST(Jobs, CleanUpBeforeAStopSignalTakesEffect) {
  Job outer({});
  const std::string parent = outer.makeDirectory("temporary");
  const auto interrupted = [&] {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    setenv("TMPDIR", parent.c_str(), 1);
    Job job({});
    job.log.always(failureOf([&] {
      runShell(job, "mkdir -p $TMPDIR/a/b; chmod 0 $TMPDIR/a; kill -TERM $PPID; sleep 1000");
    }));
  };
  EXPECT_EXIT(interrupted(), testing::KilledBySignal(SIGTERM), "interrupted");
  EXPECT_TRUE(std::filesystem::is_empty(parent));
}

TEST(Jobs, AvoidATemporaryDirectoryThatMakeCannotName) {
  Job outer({});
  const auto reportScratch = [&] {
    setenv("TMPDIR", outer.makeDirectory("a $b").c_str(), 1);
    Log().always(Job({}).scratch());
    _exit(0);
  };
  outer.scratch();
  EXPECT_EXIT(reportScratch(), testing::ExitedWithCode(0), "^(/var)?/tmp/yacc-fill-[^/]*$");
}

TEST(Jobs, RethrowTheLowestIndex) {
  Job job({Log::Level::Quiet, 300, 4});
  std::atomic<size_t> sum{0};
  job.forEach(10, [&](size_t i) { job.forEach(10, [&](size_t j) { sum += 10 * i + j; }); });
  EXPECT_EQ(sum, 4950U);
  const auto failFrom7 = [](size_t i) {
    if (i >= 7)
      throw Failure::badInput({}, std::to_string(i));
  };
  for (int round = 0; round < 20; ++round)
    EXPECT_EQ(failureOf([&] { job.forEach(100, failFrom7); }), "yacc-fill: error: 7\n");
}

TEST(Jobs, ListEachPhaseOnce) {
  Job job({});
  for (const char *inner : {"b", "a", "c"}) {
    const Job::Phase outer(job, "a");
    const Job::Phase nested(job, inner);
  }
  EXPECT_THAT(job.phaseSeconds(),
              ElementsAre(testing::Key("a"), testing::Key("b"), testing::Key("c")));
}

} // namespace
} // namespace yf
