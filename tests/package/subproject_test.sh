# shellcheck shell=bash
# Under FetchContent, Serenade adds its library to the parent project and nothing else.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

mkdir example
documented cpp >example/main.cpp
project=$(documented cmake)
echo "${project/find_package(serenade 1 REQUIRED)/$(documented cmake 2)}" >example/CMakeLists.txt
configure_example -DSERENADE_URL=unused -DFETCHCONTENT_SOURCE_DIR_SERENADE="$SOURCE" \
  -DCMAKE_BUILD_TYPE= -DCMAKE_CXX_FLAGS= -DCMAKE_CXX_STANDARD=17 \
  -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DCMAKE_UNITY_BUILD=OFF

commands=$(grep '"command"' example/build/compile_commands.json)
expect_in "$commands" /src/api/run.cpp
for folder in tests src/cli src/mpi; do
  expect_not_in "$commands" "$SOURCE/$folder/"
done
flags=$(grep example/main.cpp <<<"$commands")
expect_in "$flags" "$SOURCE/include"
for flag in " -W" " -f" " -O" "++20" "$SOURCE/src"; do
  expect_not_in "$flags" "$flag"
done

"$CMAKE" --install example/build --prefix "$PWD/prefix"
[[ ! -e prefix ]] || fail "the parent installs Serenade's files"
