# The library's. serenade-config.cmake.in finds again those that it links.
find_package(absl REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(SERENADE_XXHASH_INCLUDE xxhash.h REQUIRED)
find_library(SERENADE_XXHASH_LIBRARY xxhash REQUIRED)

if(SERENADE_CLI)
  # Boost.MPI links MPI's C library.
  enable_language(C)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS C CXX)
  find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS mpi serialization)
  find_package(CLI11 REQUIRED)
  find_package(spdlog REQUIRED)
  find_package(tomlplusplus REQUIRED)
endif()
