# Gives a target the project's language level, warnings and sanitizers.
function(serenade_target name)
  target_compile_features(${name} PUBLIC cxx_std_20)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_include_directories(${name} SYSTEM PRIVATE ${SERENADE_XXHASH_INCLUDE})
  # No fused multiply-add, so that every processor computes the same traffic and statistics.
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                         -Wno-sign-conversion -Wno-missing-field-initializers -ffp-contract=off)
  if(SERENADE_WERROR)
    target_compile_options(${name} PRIVATE -Werror)
  endif()
  if(SERENADE_SANITIZE)
    target_compile_options(${name} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(${name} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${name} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# Makes the folder src/NAME a static library that uses the libraries listed after it.
function(serenade_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  add_library(serenade_${name} STATIC ${sources})
  serenade_target(serenade_${name})
  # The tests with planted bugs replace single objects of these two.
  if(NOT name MATCHES "^(protocol|fabric)$")
    serenade_compile_together(serenade_${name})
  endif()
  target_link_libraries(serenade_${name} PUBLIC ${ARGN})
endfunction()

# Compiles a target's files a dozen at a time, which takes a third as long. CMAKE_UNITY_BUILD=OFF
# gives a command per file, for editors.
function(serenade_compile_together name)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
  endif()
endfunction()
