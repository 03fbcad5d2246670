# Only compiled here, so that it keeps building and the linters see it. ./run links and runs it.
add_library(traffic_fuzzer OBJECT traffic_fuzzer.cpp)
serenade_target(traffic_fuzzer)
target_link_libraries(traffic_fuzzer PRIVATE serenade_traffic)
