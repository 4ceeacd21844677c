#include "components/Harm.h"

#include <gmock/gmock.h>

namespace yf::components {
namespace {

using testing::ElementsAre;

std::set<std::string> harmfulIn(std::string_view source, const std::set<std::string> &called = {}) {
  CallGraph graph;
  graph.read(SourceOutline(source));
  return graph.findHarmful(called);
}

TEST(Harm, FollowsCallsAndMacros) {
  EXPECT_THAT(harmfulIn("#define WIPE(p) \\\n  unlink(p)\n"
                        "static void clean(char *p) { WIPE(p); }\n"
                        "int finish(void) { clean(0); return 0; }\n"
                        "int twice(int n) { /* system(n) */ puts(\"exit(1)\"); return 2 * n; }\n"),
              ElementsAre("WIPE", "clean", "finish"));
}

TEST(Harm, ReadsClassesAndStreams) {
  EXPECT_THAT(harmfulIn("struct Log { void save() const { std::ofstream out(path); }\n"
                        "  int size() const { return 1; } };\n"
                        "void Shell::run(const std::string &line) { system(line.c_str()); }\n"),
              ElementsAre("run", "save"));
}

TEST(Harm, ForgivesAWayOutThatActionsTakeAlready) {
  const std::string source = "void *room(int n) { if (n > 64) exit(1); return malloc(n); }\n"
                             "void *leaf(void) { return room(8); }\n"
                             "void *pair(void) { return room(16); }\n";
  EXPECT_THAT(harmfulIn(source), ElementsAre("leaf", "pair", "room"));
  EXPECT_THAT(harmfulIn(source, {"leaf"}), ElementsAre("room"));
}

TEST(Harm, ForgivesAnExitForLackOfMemory) {
  EXPECT_THAT(harmfulIn("void *a(void) { void *p = malloc(8); if (!p) exit(1); return p; }\n"
                        "void b(char *s) { if (!(s = strdup(s))) { puts(s); exit(1); } }\n"
                        "void c(void) { void *p = malloc(8); if (!p) return; exit(0); }\n"
                        "void d(int n) { void *p = malloc(8); use(p); if (n) exit(1); }\n"),
              ElementsAre("c", "d"));
}

} // namespace
} // namespace yf::components
