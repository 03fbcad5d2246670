# Builds NAME/serenade from a copy of src/FILE that has WRONG in place of RIGHT. The sources listed
# after those are compiled again, against the copy, and the linker then skips their twins in the
# libraries.
function(serenade_planted_bug name file right wrong)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name})
  set(source ${PROJECT_SOURCE_DIR}/src/${file})
  add_custom_command(
    OUTPUT ${folder}/${file}
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${source} -DCOPY=${folder}/${file} "-DRIGHT=${right}"
            "-DWRONG=${wrong}" -P ${CMAKE_CURRENT_SOURCE_DIR}/plant.cmake
    DEPENDS ${source} plant.cmake
    VERBATIM)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/src/ OUTPUT_VARIABLE users)
  add_executable(planted_${name} ${PROJECT_SOURCE_DIR}/src/main.cpp ${folder}/${file} ${users})
  serenade_target(planted_${name})
  target_include_directories(planted_${name} BEFORE PRIVATE ${folder})
  target_compile_options(planted_${name} PRIVATE -O0)
  target_link_libraries(planted_${name} PRIVATE serenade_cli)
  set_target_properties(planted_${name} PROPERTIES OUTPUT_NAME serenade
                        RUNTIME_OUTPUT_DIRECTORY ${folder} EXPORT_COMPILE_COMMANDS OFF)
  add_dependencies(e2e_check planted_${name})
endfunction()

set(ports schedulers/serena/ports)
serenade_planted_bug(tie_rule ${ports}/phases/discovery.hpp "laps >= 0" "laps > 0"
                     ${ports}/steps.cpp ${ports}/phases/search.cpp)
serenade_planted_bug(precinct_end ${ports}/phases/discovery.hpp
                     "std::min(up.far(), port.id)" "port.id"
                     ${ports}/steps.cpp)
serenade_planted_bug(search_half ${ports}/phases/search.cpp
                     "right_half.leader() != leader" "right_half.leader() == leader")
serenade_planted_bug(halt_check ${ports}/phases/discovery.hpp "meeting.has_happened()"
                     "meeting.has_happened() && self.meeting.side() == kDown" ${ports}/steps.cpp)

target_compile_definitions(e2e_check PRIVATE SERENADE_PLANTED="${CMAKE_CURRENT_BINARY_DIR}")
