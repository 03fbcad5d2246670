#include "core/bytes.hpp"

#include <gtest/gtest.h>

#include "core/names.hpp"

namespace serenade {
namespace {

TEST(Bytes, ReadsBackWhatWasWritten) {
  Bytes buffer;
  ByteWriter out(buffer);
  out.put(1.5);
  out.put_varint(~0ULL);
  out.put_text("red");
  out.put_array(std::vector<int>{3, -4});

  ByteReader in(buffer);
  EXPECT_EQ(in.get<double>(), 1.5);
  EXPECT_EQ(in.get_varint(), ~0ULL);
  EXPECT_EQ(in.get_text(), "red");
  std::vector<int> items;
  in.get_array(items);
  EXPECT_EQ(items, (std::vector<int>{3, -4}));
  EXPECT_THROW(in.get<char>(), Error);
}

TEST(Bytes, RefusesACountLargerThanTheData) {
  Bytes buffer;
  ByteWriter(buffer).put_varint(1ULL << 60);
  std::vector<std::uint64_t> items;
  EXPECT_THROW(ByteReader(buffer).get_array(items), Error);
}

TEST(Names, FindsTheNearest) {
  EXPECT_EQ(nearest_name("Lod", {"ports", "load", "slots"}), "load");
}

}  // namespace
}  // namespace serenade
