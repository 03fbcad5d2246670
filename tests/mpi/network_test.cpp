// Runs under mpirun, and every rank runs every test.
#include <gtest/gtest.h>

#include <string>

#include "core/random.hpp"
#include "mpi/world.hpp"

namespace serenade::mpi {
namespace {

const World* world = nullptr;

/// Empty, eager, past the eager limit, and in two and three pieces.
constexpr std::array<std::size_t, 6> kWords{0, 3, 20'000, 1 << 19, (1 << 20) + 5, 1};

Bytes packet_from(int source, std::size_t number) {
  Bytes packet;
  ByteWriter out = fabric::start_packet(packet, {.kind = fabric::PacketKind::kOrder});
  for (std::size_t word = 0; word < kWords[number]; ++word) {
    out.put(mix(word + 7 * number + 100 * static_cast<std::size_t>(source)));
  }
  return packet;
}

TEST(MpiNetwork, PacketsOfAnySizeArriveWholeAndInOrderThoughAllRanksSendFirst) {
  const std::unique_ptr<fabric::Network> network = world->open_network();
  const int next = (world->rank() + 1) % world->size();
  const int previous = (world->rank() + world->size() - 1) % world->size();
  std::uint64_t bytes = 0;
  for (std::size_t number = 0; number < kWords.size(); ++number) {
    Bytes packet = packet_from(world->rank(), number);
    bytes += packet.size();
    network->send(next, packet);
  }
  for (std::size_t number = 0; number < kWords.size();) {
    if (const std::optional<fabric::Incoming> incoming = network->poll()) {
      EXPECT_EQ(incoming->source, previous);
      EXPECT_TRUE(Bytes(incoming->packet.begin(), incoming->packet.end()) ==
                  packet_from(previous, number++));
    }
  }
  EXPECT_TRUE(network->drain(600, [](ByteView) { ADD_FAILURE() << "a packet too many"; }));
  EXPECT_EQ(network->sent()[next][fabric::kDriverTraffic].bytes, bytes);
  EXPECT_EQ(network->sent()[next][fabric::kDriverTraffic].messages, kWords.size() + 3);
}

TEST(MpiNetwork, DrainingFindsEveryPacketThatNobodyTook) {
  const std::unique_ptr<fabric::Network> network = world->open_network();
  for (int rank = world->rank() + 1; rank < world->size(); ++rank) {
    Bytes packet = packet_from(world->rank(), 2);
    network->send(rank, packet);
  }
  int late = 0;
  EXPECT_TRUE(network->drain(600, [&late](ByteView) { ++late; }));
  EXPECT_EQ(late, world->rank());
}

TEST(MpiNetwork, BroadcastsFromAndGathersAtTheDriver) {
  const std::unique_ptr<fabric::Network> network = world->open_network();
  Bytes bytes = packet_from(world->rank(), 1);
  network->broadcast(bytes);
  EXPECT_EQ(bytes, packet_from(0, 1));
  const std::vector<Bytes> parts = network->gather(Bytes(world->rank(), std::byte{9}));
  EXPECT_EQ(parts.size(), world->rank() == 0 ? world->size() : 0);
  for (std::size_t rank = 0; rank < parts.size(); ++rank) {
    EXPECT_EQ(parts[rank], Bytes(rank, std::byte{9}));
  }
}

}  // namespace
}  // namespace serenade::mpi

int main(int argc, char** argv) {
  const serenade::mpi::World world;
  serenade::mpi::world = &world;
  ::testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
