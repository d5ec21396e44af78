#include "engine/mpi/placement.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "io/system/posix_file.hpp"
#include "io/system/subprocess.hpp"

namespace fairgrid {
namespace {

std::optional<int> number_in_variable(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? std::nullopt : std::optional(std::atoi(text));
}

bool is_srun_task() { return number_in_variable("SLURM_TASK_PID") == ::getpid(); }

/// What is typed into the shell of `srun --pty` inherits its variables, but is none of its tasks.
bool is_typed_under_srun() {
  return std::getenv("SLURM_PTY_PORT") != nullptr && !is_srun_task() &&
         Descriptor(::open("/dev/tty", O_RDONLY | O_CLOEXEC));
}

/// A shell that ends with `exec` leaves no trace but the name of the step.
bool step_has_another_name() {
  const char* job = std::getenv("SLURM_JOB_ID");
  const char* step = std::getenv("SLURM_STEP_ID");
  if (job == nullptr || step == nullptr) return false;
  const auto shown =
      run_tool({"scontrol", "--oneliner", "show", "step", fmt::format("{}.{}", job, step)}, "");
  return shown && shown->output.find(" Name=") != std::string::npos &&
         shown->output.find(fmt::format(" Name={} ", program_invocation_short_name)) ==
             std::string::npos;
}

}  // namespace

std::optional<Placement> launcher_placement() {
  // The mpirun of Open MPI and then of MPICH come first, since they may run within a step of srun.
  if (const auto rank = number_in_variable("OMPI_COMM_WORLD_RANK"))
    return Placement{*rank, number_in_variable("OMPI_COMM_WORLD_SIZE")};
  const std::optional<int> pmi_rank = number_in_variable("PMI_RANK");
  if (pmi_rank && number_in_variable("MPI_LOCALRANKID"))
    return Placement{*pmi_rank, number_in_variable("PMI_SIZE")};
  if (is_typed_under_srun()) return std::nullopt;

  // SLURM_PROCID proves nothing: a plain batch script has it too.
  const std::optional<int> tasks = number_in_variable("SLURM_STEP_NUM_TASKS");
  if (const auto rank = number_in_variable("PMIX_RANK")) {
    const char* space = std::getenv("PMIX_NAMESPACE");
    const bool by_srun = space != nullptr && std::string_view(space).starts_with("slurm.");
    return by_srun ? Placement{*rank, tasks, "pmix"} : Placement{*rank};
  }
  if (pmi_rank) return Placement{*pmi_rank, number_in_variable("PMI_SIZE"), tasks ? "pmi2" : ""};
  return std::nullopt;
}

std::optional<int> launcher_rank() {
  const std::optional<Placement> placement = launcher_placement();
  return placement ? std::optional(placement->rank) : std::nullopt;
}

std::optional<LoneTask> lone_task() {
  const int tasks = number_in_variable("SLURM_STEP_NUM_TASKS").value_or(1);
  if (tasks == 1 || launcher_placement() || is_typed_under_srun()) return std::nullopt;
  return LoneTask{
      number_in_variable("SLURM_PROCID").value_or(0), tasks,
      (number_in_variable("SLURM_TASK_PID") && !is_srun_task()) || step_has_another_name()};
}

bool ties_to_launch(std::string_view variable) {
  const auto starts_with_any = [&](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(starts,
                               [&](std::string_view start) { return variable.starts_with(start); });
  };
  // Where MPI is installed and which networks it may use hold for every program of the site.
  if (starts_with_any({"OPAL_PREFIX=", "OPAL_DESTDIR=", "PMIX_PREFIX=", "PMIX_INSTALL_PREFIX=",
                       "PMIX_DESTDIR=", "PMIX_MCA_mca_base_component_path=", "PRTE_PREFIX=",
                       "PRTE_DESTDIR=", "OMPI_ALLOW_RUN_AS_ROOT", "OMPI_MCA_btl", "OMPI_MCA_mtl",
                       "OMPI_MCA_pml", "OMPI_MCA_oob_tcp_if_"}))
    return false;
  // By the last two, an mpirun would find the job's nodes, and spread over them. SLURM_JOB_ID and
  // SLURM_JOB_NODELIST say the same to anyone else.
  return starts_with_any({"OMPI_", "OPAL_", "ORTE_", "PRTE_", "PMIX_", "PMI_", "HYDI_",
                          "MPI_LOCALRANKID=", "MPI_LOCALNRANKS=", "SLURM_STEP", "SLURM_PMI",
                          "SLURM_PTY_", "SLURM_JOBID=", "SLURM_NODELIST="});
}

std::vector<std::string> environment_without_launcher() {
  std::vector<std::string> kept;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (!ties_to_launch(*variable)) kept.emplace_back(*variable);
  }
  return kept;
}

}  // namespace fairgrid
