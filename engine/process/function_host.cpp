#include "engine/process/function_host.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <list>

#include "embedded_files.hpp"
#include "engine/process/host.hpp"
#include "engine/process/janitor.hpp"
#include "io/job/function_words.hpp"
#include "io/job/program.hpp"
#include "io/job/tune/tuning.hpp"
#include "io/text/bytes.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

/// Each holds its module's memory.
constexpr std::size_t most_hosts = 8;
constexpr int import_milliseconds = 600'000;

struct FunctionHost {
  /// Of all that can change what the import gives.
  std::string key;
  /// 0 for a module whose import never ended.
  pid_t process = 0;
  Descriptor socket;

  void end() {
    if (process == 0) return;
    signal_all(descendants_of(process), SIGKILL);
    ::kill(process, SIGKILL);
    ::waitpid(std::exchange(process, 0), nullptr, 0);
  }
};

/// The one used last comes first.
std::list<FunctionHost> hosts;

FunctionHost start_host(const Command& command, std::string key) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    fail_system("connect to Python");
  const Descriptor far_end(ends[1]);
  const Descriptor nowhere(::open("/dev/null", O_WRONLY | O_CLOEXEC));
  return {std::move(key), start_process(command, {ends[1], nowhere.get(), nowhere.get()}),
          Descriptor(ends[0])};
}

/// A new child of ours that waits for its request; or 0, and then the host is gone.
pid_t fork_from(FunctionHost& host, bool& hangs) {
  std::array<pid_t, 2> process_and_zero{};
  pollfd reply{host.socket.get(), POLLIN};
  int ready = ::send(reply.fd, "", 1, MSG_NOSIGNAL) == 1 ? -1 : 1;
  while (ready < 0) ready = ::poll(&reply, 1, import_milliseconds);
  hangs = ready == 0;
  if (!hangs && ::recv(reply.fd, process_and_zero.data(), sizeof process_and_zero, MSG_WAITALL) ==
                    sizeof process_and_zero)
    return process_and_zero[0];
  host.end();
  return 0;
}

void send_request(int socket, const std::string& request, Streams streams) {
  std::string bytes;
  put_counted(bytes, request);
  iovec start{bytes.data(), sizeof(std::uint32_t)};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof streams)> control{};
  msghdr message{.msg_iov = &start,
                 .msg_iovlen = 1,
                 .msg_control = control.data(),
                 .msg_controllen = control.size()};
  cmsghdr* header = CMSG_FIRSTHDR(&message);
  *header = {CMSG_LEN(sizeof streams), SOL_SOCKET, SCM_RIGHTS};
  std::memcpy(CMSG_DATA(header), streams.data(), sizeof streams);
  // If the process is gone, its supervisor finds out.
  ::sendmsg(socket, &message, MSG_NOSIGNAL);
  ::send(socket, request.data(), request.size(), MSG_NOSIGNAL);
}

std::string variable_or(const Command& command, const char* name, const char* usual) {
  if (command.environment.contains(name)) return command.environment.at(name);
  const char* value = std::getenv(name);
  return value != nullptr ? value : usual;
}

}  // namespace

void load_function(Command& command, std::string_view role, const Settings& values,
                   const Settings& parameters) {
  if (!is_function(command.words)) return;
  const std::string module = module_of(command.words);
  const JsonObject request{{"role", role},
                           {"function", command.words[1].substr(module.size() + 1)},
                           {"values", Json::verbatim(values_json(values))},
                           {"parameters", Json::verbatim(values_json(parameters))}};
  command.words = {variable_or(command, "FAIRGRID_PYTHON", "python3"), "-c", function_host_script,
                   module};
  // Or the order of a set of strings would differ from host to host.
  command.environment["PYTHONHASHSEED"] = variable_or(command, "PYTHONHASHSEED", "0");
  std::string key = command.directory + '\n' + module;
  put(key, Fingerprinter(command.directory).stamp_of({.path = module}));
  for (const auto& [name, value] : command.environment) {
    put_counted(key, name);
    put_counted(key, value);
  }

  const auto known = std::ranges::find(hosts, key, &FunctionHost::key);
  bool hangs = known != hosts.end() && known->process == 0;
  pid_t process = 0;
  if (known != hosts.end()) {
    hosts.splice(hosts.begin(), hosts, known);
    if (!hangs) process = fork_from(hosts.front(), hangs);
    if (process == 0 && !hangs) hosts.pop_front();
  }
  if (process == 0 && !hangs) {
    for (; hosts.size() >= most_hosts; hosts.pop_back()) hosts.back().end();
    process = fork_from(hosts.emplace_front(start_host(command, std::move(key))), hangs);
    if (process == 0 && !hangs) hosts.pop_front();
  }
  if (process == 0) return command.words.push_back(request.line());
  command.start = [process, socket = hosts.front().socket.get(),
                   text = request.line()](Streams streams) {
    send_request(socket, text, streams);
    return process;
  };
}

Processes function_hosts() {
  Processes processes;
  for (const FunctionHost& host : hosts) {
    if (host.process != 0) processes.push_back(host.process);
  }
  return processes;
}

bool forget_function_host(pid_t process) {
  return std::erase_if(hosts, [&](const FunctionHost& host) { return host.process == process; }) >
         0;
}

}  // namespace fairgrid
