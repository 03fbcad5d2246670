cmake_minimum_required(VERSION 3.22)
project(serenade VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "An emulator of the SERENADE crossbar scheduler on MPI")

option(SERENADE_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(SERENADE_WERROR "Treat compiler warnings as errors" OFF)
option(SERENADE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(src)
if(SERENADE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
