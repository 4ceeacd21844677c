add_subdirectory(unit)

# Debian keeps lit and FileCheck with LLVM, off the PATH.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(FILECHECK FileCheck HINTS ${LLVM_TOOLS_BINARY_DIR} REQUIRED)
find_program(LIT NAMES lit.py lit HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit REQUIRED)

# Two suites, so that one run of lit counts the unit tests with the behaviour tests.
foreach(suite lit unit)
  configure_file(lit.site.cfg.py.in ${suite}/lit.site.cfg.py @ONLY)
endforeach()

add_custom_target(check
  COMMAND Python3::Interpreter ${LIT} --succinct --verbose
          --output ${CMAKE_CURRENT_BINARY_DIR}/results.json lit unit
  DEPENDS yacc-fill rank unit-tests
  USES_TERMINAL VERBATIM)

# The ranking benchmark, which also fits the prior's weights.
file(GLOB rank_sources CONFIGURE_DEPENDS bench/rank/*.cpp)
add_executable(rank ${rank_sources})
target_link_libraries(rank PRIVATE yf_edits)
set_target_properties(rank PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
