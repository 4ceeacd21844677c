cmake_minimum_required(VERSION 3.20)
project(YaccFill VERSION 1.0.0 DESCRIPTION "Fills in the actions of a Bison grammar from examples"
        LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Only the search needs more; see tool/CMakeLists.txt.
set(CMAKE_CXX_FLAGS_RELEASE "-O1")

# Several times quicker to build and to lint. File-local names must be unique within a folder.
option(CMAKE_UNITY_BUILD "Compile each folder as one file" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

option(YACC_FILL_WERROR "Treat compiler warnings as errors" OFF)
option(YACC_FILL_TESTS "Add the tests to the build" OFF)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    $<$<BOOL:${YACC_FILL_WERROR}>:-Werror>)

# Debian keeps each LLVM in a folder of its own. This takes the oldest that has libclang's headers,
# which is most often the system's default. -DLLVM_DIR=/usr/lib/llvm-19/cmake picks another.
file(GLOB llvm_prefixes /usr/lib/llvm-1[4-9]/include/clang-c /usr/lib/llvm-[2-9][0-9]/include/clang-c)
list(TRANSFORM llvm_prefixes REPLACE "/include/clang-c$" "")
find_package(LLVM REQUIRED CONFIG HINTS ${llvm_prefixes})
if(LLVM_VERSION_MAJOR LESS 14)
  message(FATAL_ERROR "yacc-fill needs LLVM 14 or later, not ${LLVM_PACKAGE_VERSION}")
endif()

add_subdirectory(tool)
add_subdirectory(tool/packaging)
if(YACC_FILL_TESTS)
  add_subdirectory(test)
endif()
