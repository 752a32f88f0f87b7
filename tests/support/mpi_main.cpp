// The main function of tests that need MPI and PETSc. Every rank runs every test.
#include <gtest/gtest.h>

#include "shoal/shoal.h"

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  if (PetscInitialize(&argc, &argv, nullptr, nullptr)) return 1;
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank != 0) {
    // Other ranks speak only of failures.
    class Failures : public testing::EmptyTestEventListener {
      void OnTestPartResult(const testing::TestPartResult &result) override {
        if (result.failed()) std::cerr << "on another rank: " << result << '\n';
      }
    };
    auto &listeners = testing::UnitTest::GetInstance()->listeners();
    delete listeners.Release(listeners.default_result_printer());
    listeners.Append(new Failures);
  }
  const int failed = RUN_ALL_TESTS();
  return PetscFinalize() ? 1 : failed;
}
