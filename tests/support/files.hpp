// Scratch folders and data files for tests.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace serenade::testing {

inline std::string read_file(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in) {
    throw std::runtime_error("cannot read " + path.string());
  }
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

/// A fresh folder that is removed with the object.
class Scratch {
 public:
  Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "serenade-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
      throw std::runtime_error("cannot make a scratch folder");
    }
    root_ = name;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name = ".") const {
    return (root_ / name).string();
  }

  std::string write(const std::string& name, const std::string& contents) const {
    std::ofstream(path(name), std::ios::binary) << contents;
    return path(name);
  }

 private:
  std::filesystem::path root_;
};

/// A file under tests/data.
inline std::string sample_file(const std::string& name) {
  return std::string(SERENADE_TEST_DATA) + "/" + name;
}

/// A file of the reference data, which is not part of the project.
inline std::string reference_file(const std::string& name) {
  const char* folder = std::getenv("SERENADE_REFERENCE_DATA");
  return folder == nullptr || *folder == '\0' ? "" : std::string(folder) + "/" + name;
}

}  // namespace serenade::testing

#define SKIP_WITHOUT_REFERENCE_DATA()                   \
  if (serenade::testing::reference_file("").empty()) {  \
    GTEST_SKIP() << "SERENADE_REFERENCE_DATA is unset"; \
  }
