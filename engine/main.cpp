#include "engine/program.hpp"

int main(int argc, char** argv) {
  return fairgrid::run_program(argc, argv, fairgrid::built_in_problems());
}
