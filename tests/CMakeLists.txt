find_package(GTest REQUIRED)

# Makes the GoogleTest suite tests/unit/NAME, linked with the libraries listed after it.
function(serenade_unit_suite name)
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/unit/${name}/*.cpp)
  add_executable(${name}_tests ${sources})
  serenade_test_target(${name}_tests ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS unit TIMEOUT 300)
endfunction()

function(serenade_test_target name)
  serenade_target(${name})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE SERENADE_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  # Test code compiles much faster at -O1, and its time goes into the libraries.
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
endfunction()

include(GoogleTest)

serenade_unit_suite(core serenade_core)
serenade_unit_suite(traffic serenade_traffic)

add_subdirectory(fuzz)
