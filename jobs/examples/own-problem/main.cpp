// The whole of fairgrid, with one more problem: pack items into the fewest bins.
#include <algorithm>
#include <fairgrid/engine/program.hpp>
#include <numeric>
#include <sstream>

namespace {

struct Instance {
  std::int64_t capacity = 0;
  std::vector<std::int64_t> sizes;
};

Instance generate(const fairgrid::Settings& cell, fairgrid::Random& random) {
  Instance instance{100, std::vector<std::int64_t>(cell.integer("n"))};
  for (auto& size : instance.sizes) size = random.between(10, 70);
  return instance;
}

/// The capacity, and then the sizes.
fairgrid::LoadedInstance read_numbers(const fairgrid::TextFile& file,
                                      const fairgrid::Settings& /*options*/) {
  Instance instance;
  std::istringstream numbers(file.text);
  numbers >> instance.capacity;
  for (std::int64_t size = 0; numbers >> size;) {
    if (size < 1 || size > instance.capacity) throw fairgrid::InputError("an item fits no bin");
    instance.sizes.push_back(size);
  }
  if (!numbers.eof() || instance.sizes.empty())
    throw fairgrid::InputError("expected a capacity and sizes");
  return {.instance = instance};
}

std::string write_numbers(const Instance& instance) {
  std::string text = std::to_string(instance.capacity);
  for (const auto size : instance.sizes) text += ' ' + std::to_string(size);
  return text;
}

fairgrid::Evaluation check(const Instance& instance, fairgrid::SolutionView bin_of) {
  if (bin_of.size() != instance.sizes.size())
    throw fairgrid::InvalidAnswer("each item needs one bin");
  std::vector<std::int64_t> loads(bin_of.size());
  for (std::size_t item = 0; item < bin_of.size(); ++item) {
    if (bin_of[item] < 0 || bin_of[item] >= std::ssize(loads))
      throw fairgrid::InvalidAnswer("no such bin");
    loads[bin_of[item]] += instance.sizes[item];
  }
  if (std::ranges::max(loads) > instance.capacity) throw fairgrid::InvalidAnswer("a bin overflows");
  return {.objective = static_cast<double>(std::ssize(loads) - std::ranges::count(loads, 0))};
}

std::int64_t volume_bound(const Instance& instance) {
  return (std::reduce(instance.sizes.begin(), instance.sizes.end()) - 1) / instance.capacity + 1;
}

template <bool Decreasing>
fairgrid::Answer first_fit(const Instance& instance, fairgrid::Run& /*run*/) {
  std::vector<int> order(instance.sizes.size());
  std::iota(order.begin(), order.end(), 0);
  if (Decreasing)
    std::ranges::stable_sort(order, {}, [&](int item) { return -instance.sizes[item]; });
  std::vector<std::int64_t> loads(order.size());
  fairgrid::Solution bin_of(order.size());
  for (const int item : order) {
    while (loads[bin_of[item]] + instance.sizes[item] > instance.capacity) ++bin_of[item];
    loads[bin_of[item]] += instance.sizes[item];
  }
  return {.solution = bin_of};
}

}  // namespace

int main(int argc, char** argv) {
  auto problems = fairgrid::built_in_problems();
  problems.push_back({.name = "crate-packing",
                      .summary = "pack items into the fewest bins",
                      .sense = fairgrid::Sense::minimise,
                      .grid = {fairgrid::Parameter::integer("n", "items", 1, 100'000)},
                      .generate = generate,
                      .check = check,
                      .bound = volume_bound,
                      .algorithms = {{.name = "first-fit",
                                      .summary = "each item into the first bin that it fits",
                                      .solve = first_fit<false>},
                                     {.name = "first-fit-decreasing",
                                      .summary = "the same, largest first",
                                      .solve = first_fit<true>}},
                      .forms = {.readers = {{read_numbers}}, .write = write_numbers}});
  return fairgrid::run_program(argc, argv, problems);
}
