find_package(GTest REQUIRED)

# One test program for each folder of tool/: test/unit/NAME/ tests the library yf_NAME.
add_custom_target(unit-tests ALL)
foreach(name support term spec grammar builder analysis program sygus synth explore repair driver)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(sources)
    add_executable(${name}-tests ${sources})
    target_include_directories(${name}-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(${name}-tests PRIVATE -O0)
    target_compile_definitions(${name}-tests PRIVATE
                               YACC_FILL_DATA_DIR="${PROJECT_BINARY_DIR}/share/yacc-fill")
    target_link_libraries(${name}-tests PRIVATE yf_${name} GTest::gmock GTest::gtest_main)
    add_dependencies(unit-tests ${name}-tests)
  endif()
endforeach()
