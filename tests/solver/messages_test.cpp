// What a step sends, seen through MPI's profiling interface.
#include <gtest/gtest.h>

#include <map>

#include "shoal/shoal.h"
#include "support/program.hpp"

namespace {

std::map<MPI_Request, bool> is_send;
std::string calls;  // S a send, W a wait, R a reduction, ? any other communication

}  // namespace

// The parentheses around the name keep PETSc's logging macros of the same name away.
// NOLINTBEGIN(bugprone-macro-parentheses): these are lists
#define SPY(letter, name, parameters, arguments)                           \
  extern "C" __attribute__((visibility("default"))) int(name) parameters { \
    calls += (letter);                                                     \
    return P##name arguments;                                              \
  }
// NOLINTEND(bugprone-macro-parentheses)
SPY('W', MPI_Waitall, (int n, MPI_Request *r, MPI_Status *s), (n, r, s))
SPY('R', MPI_Allreduce, (const void *a, void *b, int n, MPI_Datatype t, MPI_Op o, MPI_Comm c),
    (a, b, n, t, o, c))
SPY('?', MPI_Reduce, (const void *a, void *b, int n, MPI_Datatype t, MPI_Op o, int r, MPI_Comm c),
    (a, b, n, t, o, r, c))
SPY('?', MPI_Bcast, (void *a, int n, MPI_Datatype t, int r, MPI_Comm c), (a, n, t, r, c))
SPY('?', MPI_Barrier, (MPI_Comm c), (c))
SPY('?', MPI_Send, (const void *a, int n, MPI_Datatype t, int r, int g, MPI_Comm c),
    (a, n, t, r, g, c))
SPY('?', MPI_Isend,
    (const void *a, int n, MPI_Datatype t, int r, int g, MPI_Comm c, MPI_Request *q),
    (a, n, t, r, g, c, q))

extern "C" __attribute__((visibility("default"))) int MPI_Send_init(const void *data, int count,
                                                                    MPI_Datatype type, int rank,
                                                                    int tag, MPI_Comm comm,
                                                                    MPI_Request *request) {
  const int code = PMPI_Send_init(data, count, type, rank, tag, comm, request);
  is_send[*request] = true;
  return code;
}

extern "C" __attribute__((visibility("default"))) int MPI_Startall(int count,
                                                                   MPI_Request *requests) {
  for (int n = 0; n < count; n++) calls += is_send[requests[n]] ? "S" : "";
  return PMPI_Startall(count, requests);
}

namespace {

// The calls of each step of a periodic run on four ranks, but for the first and last, which write.
Words calls_by_step(const std::string &options) {
  const Scratch scratch;
  const Words list = words(options +
                           " -grid_nx 40 -grid_ny 80 -time_max_steps 7 -output_snapshots false "
                           "-checkpoint_final false -output_gauges a=0.5:0.5 -time_wall_limit 1000 "
                           "-output_directory") +
                     Words{scratch.path("out")};
  std::vector<const char *> pointers;
  for (const std::string &word : list) pointers.push_back(word.c_str());
  pointers.push_back(nullptr);
  is_send.clear();
  shoal_simulation *simulation = nullptr;
  shoal_error error;
  if (shoal_create(MPI_COMM_WORLD, source_path("input/smooth_wave.yaml").c_str(), pointers.data(),
                   nullptr, &simulation, &error))
    return {error.message};
  Words steps;
  const shoal_monitor note = [](shoal_simulation *, void *context) {
    static_cast<Words *>(context)->push_back(calls);
    calls.clear();
  };
  shoal_add_monitor(simulation, note, &steps, nullptr);
  shoal_advance(simulation, INFINITY, nullptr);
  shoal_destroy(simulation);
  return {steps.begin() + 1, steps.end() - 1};
}

// Each wait comes half a sweep after the sends that it waits for: early ones at the start of the
// next step, late ones in its middle.
TEST(Step, SendsOneMessageANeighbourAndReducesOnce) {
  EXPECT_EQ(calls_by_step("-da_processors_x 1"), Words(5, "WSSR"));
  EXPECT_EQ(calls_by_step(
                "-da_processors_x 1 -scheme_order 2 -physics_rain t*x -scheme_friction implicit"),
            Words(5, "WSSR"));
}

TEST(Step, SendsColumnsInTwoHalvesAndCornersOnlyAtSecondOrder) {
  EXPECT_EQ(calls_by_step("-da_processors_x 2"), Words(5, "WWSSSSSSR"));
  EXPECT_EQ(calls_by_step("-da_processors_x 2 -scheme_order 2"), Words(5, "WWSSSSSSSSSSR"));
}

}  // namespace
