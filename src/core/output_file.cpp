#include "core/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

#include "core/errors.hpp"

namespace serenade {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = 1 << 16;

/// A rename survives a power cut only once its folder is synced. Not every file system can.
void sync_folder_of(const std::string& path) {
  const int folder = ::open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder >= 0) {
    ::fsync(folder);
    ::close(folder);
  }
}

}  // namespace

OutputFile::OutputFile(std::string path, std::uint64_t keep)
    : path_(std::move(path)), size_(keep), is_kept_(keep > 0) {
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_regular_file(path_, error)) {
    is_stream_ = true;
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) {
      fail();
    }
    return;
  }
  if (fs::is_symlink(path_, error) && fs::exists(path_, error)) {
    path_ = fs::canonical(path_).string();
  }
  partial_ = path_ + ".partial";
  if (keep > 0) {
    if (!fs::exists(partial_, error)) {
      fs::copy_file(path_, partial_, error);
    }
    if (fs::file_size(partial_, error) < keep || error) {
      throw usage_error("cannot continue {}: its first {} bytes are no longer in {}", path_, keep,
                        partial_);
    }
  }
  descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0 || ::ftruncate(descriptor_, static_cast<off_t>(keep)) != 0) {
    fail();
  }
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
  if (!is_kept_ && !partial_.empty()) {
    ::unlink(partial_.c_str());
  }
}

void OutputFile::append(std::string_view bytes) {
  size_ += bytes.size();
  if (buffer_.size() + bytes.size() < kBufferBytes) {
    buffer_ += bytes;
    return;
  }
  flush();
  write_all(bytes);
}

std::uint64_t OutputFile::sync() {
  flush();
  if (!partial_.empty() && ::fsync(descriptor_) != 0) {
    fail();
  }
  is_kept_ = true;
  return size_;
}

void OutputFile::commit() {
  flush();
  if (partial_.empty()) {
    return;
  }
  if (::fsync(descriptor_) != 0 || ::close(std::exchange(descriptor_, -1)) != 0 ||
      std::rename(partial_.c_str(), path_.c_str()) != 0) {
    fail();
  }
  partial_.clear();
  sync_folder_of(path_);
}

void OutputFile::flush() {
  write_all(buffer_);
  buffer_.clear();
}

void OutputFile::write_all(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OutputFile::fail() const {
  throw system_failure("cannot write {}: {}", path_, std::strerror(errno));
}

void write_file(const std::string& path, std::string_view contents) {
  OutputFile file(path);
  file.append(contents);
  file.commit();
}

}  // namespace serenade
