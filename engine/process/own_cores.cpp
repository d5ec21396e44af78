#include "engine/process/own_cores.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace fairgrid {
namespace {

/// The claim is the name of an abstract socket, on which nothing listens. It holds across
/// launches and users, needs no file, and ends with its process.
Descriptor claim_core(int core) {
  sockaddr_un address{.sun_family = AF_UNIX};
  fmt::format_to(&address.sun_path[1], "fairgrid-core-{}", core);
  Descriptor claim(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (::bind(claim.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
    claim.close();
  return claim;
}

}  // namespace

std::vector<int> allowed_cores() {
  cpu_set_t allowed{};
  ::sched_getaffinity(0, sizeof allowed, &allowed);
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores.push_back(core);
  }
  return cores;
}

OwnCores::OwnCores(int count) {
  cpu_set_t own{};
  for (const int core : allowed_cores()) {
    Descriptor claim = claim_core(core);
    if (!claim) continue;
    claims_.push_back(std::move(claim));
    CPU_SET(core, &own);
    if (std::ssize(claims_) < count) continue;
    ::sched_setaffinity(0, sizeof own, &own);
    return;
  }
  claims_.clear();
}

}  // namespace fairgrid
