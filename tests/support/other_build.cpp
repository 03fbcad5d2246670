// Linked in place of the generated definition, this makes a command of another version.
#include "core/build_info.hpp"

serenade::BuildInfo serenade::build_info() {
  return {"0.0.1", "0123456789abcdef", "any"};
}
