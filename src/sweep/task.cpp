#include "sweep/task.hpp"

#include <filesystem>
#include <vector>

#include "core/errors.hpp"
#include "traffic/text/input_file.hpp"

namespace serenade::sweep {

bool Task::sees_its_input() const {
  try {
    return !input || hash_of_input(input->path) == input->hash;
  } catch (const Error&) {
    return false;
  }
}

void write_task(ByteWriter& out, const Task& task) {
  write_options(out, task.options);
  out.put_text(task.key);
  out.put(std::uint8_t{task.input.has_value()});
  if (task.input) {
    out.put_text(task.input->name);
    out.put_text(task.input->path);
    out.put(task.input->hash);
  }
  out.put(std::uint8_t{task.is_across_ranks});
}

Task read_task(ByteReader& in) {
  Task task{read_options(in)};
  task.key = in.get_text();
  if (in.get<std::uint8_t>() != 0) {
    task.input = Input{in.get_text(), in.get_text(), in.get<std::uint64_t>()};
  }
  task.is_across_ranks = in.get<std::uint8_t>() != 0;
  return task;
}

std::uint64_t hash_of_input(const std::string& path) {
  std::error_code error;
  if (std::filesystem::is_other(path, error)) {
    throw usage_error("{} is not a regular file, and a sweep reads its inputs many times", path);
  }
  traffic::InputFile file(path);
  for (std::vector<char> room(1 << 16); file.read(room) != 0;) {
  }
  return file.hash();
}

}  // namespace serenade::sweep
