#include "support/Confinement.h"
#include "support/Files.h"
#include "support/Helpers.h"

#include <gtest/gtest.h>

#include <netinet/in.h>
#include <sys/socket.h>

namespace yf {
namespace {

struct Confined : testing::Test {
  void SetUp() override {
    if (confinement.ruleset() < 0)
      GTEST_SKIP() << "this kernel has no Landlock";
  }
  bool succeeds(const std::string &script, bool isConfined = true) {
    Command command{{"bash", "-c", script}, inside, {{"OUTSIDE", outside}}};
    command.ruleset = isConfined ? confinement.ruleset() : -1;
    return runProcess(job, command).succeeded();
  }

  Job job{{}};
  const std::string inside = job.makeDirectory("inside"), outside = job.makeDirectory("outside");
  const Confinement confinement{inside};
};

TEST_F(Confined, WritesOnlyInsideAndToDevices) {
  writeFile(outside + "/old", "kept");
  EXPECT_TRUE(succeeds("mkdir d && echo >d/a && mv d/a b && rm -r b d && cat $OUTSIDE/old"));
  EXPECT_TRUE(succeeds("echo >/dev/null && echo >/dev/stdout && echo >/dev/stderr"));
  for (const char *script : {"echo >$OUTSIDE/new", "echo >>$OUTSIDE/old", "rm $OUTSIDE/old",
                             "mkdir $OUTSIDE/d", "ln -s $OUTSIDE/old link && echo >link"})
    EXPECT_FALSE(succeeds(script)) << script;
  EXPECT_EQ(readFile(outside + "/old")->text, "kept");
}

TEST_F(Confined, CannotReachALoopbackServer) {
  if (!confinement.barsTcp())
    GTEST_SKIP() << "this kernel's Landlock knows no network";
  const Descriptor server(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto *generic = reinterpret_cast<sockaddr *>(&address);
  ASSERT_TRUE(bind(server.get(), generic, size) == 0 && listen(server.get(), 4) == 0 &&
              getsockname(server.get(), generic, &size) == 0);
  const std::string script = ": </dev/tcp/127.0.0.1/" + std::to_string(ntohs(address.sin_port));
  EXPECT_TRUE(succeeds(script, false));
  EXPECT_FALSE(succeeds(script));
}

} // namespace
} // namespace yf
