// An outside solver for two jobs on two machines, which starts MPI and must find itself alone.
#include <mpi.h>

#include <cstdio>

int main() {
  int ranks = 0;
  MPI_Init(nullptr, nullptr);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  std::puts(R"({"solution": [0, 1]})");
  MPI_Finalize();
  return ranks == 1 ? 0 : 1;
}
