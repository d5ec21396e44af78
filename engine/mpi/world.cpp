#include "engine/mpi/world.hpp"

#include <mpi.h>

#include <array>
#include <climits>
#include <cstdlib>
#include <list>
#include <stdexcept>
#include <thread>

#include "io/text/escape.hpp"

namespace fairgrid {
namespace {

void check(const char* call, int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw std::runtime_error(std::string(call) + " failed: " + std::string(text.data(), length));
}

std::string library_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  return text.data();
}

}  // namespace

struct World::Outbox {
  struct Sending {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  std::list<Sending> sending;

  void drop_delivered() {
    sending.remove_if([](Sending& message) {
      int delivered = 0;
      check("MPI_Test", MPI_Test(&message.request, &delivered, MPI_STATUS_IGNORE));
      return delivered != 0;
    });
  }
};

std::string mpi_library() {
  std::string line = library_version();
  line.erase(std::min(line.find_first_of(",\n"), line.size()));
  return one_line(line);
}

std::string mpi_plugin() {
  const std::string version = library_version();
  // MPICH lists the options that it was configured with.
  for (const char* sign : {"Open MPI", "--with-pmix", "--with-pmi=pmix"}) {
    if (version.find(sign) != std::string::npos) return "pmix";
  }
  return "pmi2";
}

World::World() {
  const std::optional<Placement> placement = launcher_placement();
  if (!placement || placement->ranks == 1) return;
  int provided = 0;
  check("MPI_Init_thread", MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided));
  check("MPI_Comm_set_errhandler", MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN));
  check("MPI_Comm_rank", MPI_Comm_rank(MPI_COMM_WORLD, &rank_));
  check("MPI_Comm_size", MPI_Comm_size(MPI_COMM_WORLD, &size_));
  outbox_ = std::make_unique<Outbox>();
}

World::~World() {
  if (!outbox_) return;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
  Backoff backoff(std::chrono::milliseconds(2));
  for (int passed = 0;
       MPI_Test(&barrier, &passed, MPI_STATUS_IGNORE) == MPI_SUCCESS && passed == 0;) {
    std::this_thread::sleep_for(backoff.next());
  }
  for (auto& message : outbox_->sending) MPI_Wait(&message.request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

void World::send(int destination, std::string bytes) {
  if (bytes.size() > INT_MAX) throw std::runtime_error("a message between ranks passes 2 GiB");
  auto& message = outbox_->sending.emplace_back(Outbox::Sending{std::move(bytes)});
  check("MPI_Isend", MPI_Isend(message.bytes.data(), static_cast<int>(message.bytes.size()),
                               MPI_BYTE, destination, 0, MPI_COMM_WORLD, &message.request));
}

std::optional<Message> World::poll() {
  if (size_ == 1) return std::nullopt;
  outbox_->drop_delivered();
  int found = 0;
  MPI_Status status;
  // Open MPI looks at the network only after a probe has failed, so it takes two.
  for (int probe = 0; probe < 2 && found == 0; ++probe) {
    check("MPI_Iprobe", MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &status));
  }
  if (found == 0) return std::nullopt;
  int length = 0;
  check("MPI_Get_count", MPI_Get_count(&status, MPI_BYTE, &length));
  Message message{status.MPI_SOURCE, std::string(length, '\0')};
  check("MPI_Recv", MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.source, 0,
                             MPI_COMM_WORLD, MPI_STATUS_IGNORE));
  return message;
}

Message World::receive(std::chrono::microseconds usual_pause) {
  for (Backoff backoff(usual_pause);; std::this_thread::sleep_for(backoff.next())) {
    if (auto message = poll()) return std::move(*message);
  }
}

bool World::is_sending() const { return outbox_ && !outbox_->sending.empty(); }

void World::abort(int status) const {
  if (outbox_) MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

}  // namespace fairgrid

#ifdef __SANITIZE_ADDRESS__
// Open MPI leaks from plugins that it unloads, which no suppression can name.
extern "C" int __lsan_is_turned_off() { return fairgrid::launcher_rank() ? 1 : 0; }
#endif
