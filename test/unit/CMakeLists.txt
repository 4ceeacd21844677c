find_package(GTest REQUIRED)

# One test program for each folder of tool/: test/unit/NAME/ tests tool/NAME/.
add_custom_target(unit-tests ALL)
# What some of them need from folders further up.
set(more_for_components yf_edits yf_rewrite)
set(more_for_dsl yf_rewrite)
set(more_for_edits yf_rewrite)
set(more_for_judge yf_components)
set(more_for_prior yf_rewrite)
file(GLOB names CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(name ${names})
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(sources)
    add_executable(${name}-tests ${sources})
    set(library yf_${name} ${more_for_${name}})
    target_include_directories(${name}-tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(${name}-tests PRIVATE -O0)
    target_compile_definitions(${name}-tests PRIVATE
                               YACC_FILL_DATA_DIR="${PROJECT_BINARY_DIR}/share/yacc-fill")
    target_link_libraries(${name}-tests PRIVATE ${library} GTest::gmock GTest::gtest_main)
    add_dependencies(unit-tests ${name}-tests)
  endif()
endforeach()
