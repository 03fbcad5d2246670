// Public traffic matrices and a coflow trace, verified over MPI.
#include "support/summary.hpp"

namespace serenade::testing {
namespace {

struct PublicMatrix {
  const char* file;
  std::uint64_t ports;
  double cells_at_full_load;
};

TEST(PublicTraffic, EveryMatrixOffersItsLoad) {
  SKIP_WITHOUT_REFERENCE_DATA();
  for (const auto& [file, ports, cells] :
       {PublicMatrix{"lulesh-64.csv", 64, 47.4763}, PublicMatrix{"abilene-12.dat", 12, 3.9264},
        PublicMatrix{"geant-23.csv", 23, 3.6499},
        PublicMatrix{"abilene-12-triples.txt", 12, 3.8228},
        PublicMatrix{"meta-pods-8.hist", 8, 3.0107}}) {
    SCOPED_TRACE(file);
    const Summary run = run_serenade(4, Arguments{"--matrix", reference_file("traffic/") + file} +
                                            words("--load 0.8 --slots 9540"));
    EXPECT_EQ(run.count("config.ports"), ports);
    EXPECT_EQ(run.count("verify.slots"), 9540);
    EXPECT_NEAR(run.number("traffic.expected_cells_per_slot") / 0.8, cells, 1e-4);
    EXPECT_NEAR(run.number("traffic.cells_per_slot") / (0.8 * cells), 1, 0.02);
  }
}

TEST(PublicTraffic, TheWholeCoflowTraceRunsWithEveryCellAccountedFor) {
  SKIP_WITHOUT_REFERENCE_DATA();
  const Arguments trace{"--trace", reference_file("traffic/facebook-2010-coflows.txt")};
  const Summary whole = run_serenade(1, trace);
  EXPECT_EQ(whole.count("cells.arrived"), 35'533'534);
  EXPECT_EQ(whole.count("cells.departed") + whole.count("cells.queued"), 35'533'534);
  EXPECT_EQ(whole.count("verify.slots"), whole.count("slots.total"));
  const Arguments start = trace + words("--slots 10000");
  EXPECT_EQ(run_serenade(4, start).protocol_results(), run_serenade(1, start).protocol_results());
}

}  // namespace
}  // namespace serenade::testing
