# Run at build time, with ROOT, VERSION, COMPILER and OUTPUT set: defines serenade::build_info().
file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/src/*pp ${ROOT}/include/*pp)
list(SORT files)
set(hashes "")
foreach(file IN LISTS files)
  file(SHA256 ${ROOT}/${file} hash)
  string(APPEND hashes "${file} ${hash}\n")
endforeach()
string(SHA256 hash "${hashes}")
string(SUBSTRING ${hash} 0 16 hash)
file(WRITE ${OUTPUT} "#include \"core/build_info.hpp\"

serenade::BuildInfo serenade::build_info() {
  return {\"${VERSION}\", \"${hash}\", \"${COMPILER}\"};
}
")
