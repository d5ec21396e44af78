// Machine covering's forms, with the makespan's name and its limit on sizes.
#include "algorithms/identical_machines/instance.hpp"
#include "io/instances/forms.hpp"

fairgrid::Forms fairgrid::identical_machines_forms() {
  using identical_machines::Instance;
  Forms forms = machine_covering_forms();
  for (FileForm& form : forms.readers) {
    form.read = [read = form.read](const TextFile& file, const Settings& options) {
      LoadedInstance loaded = read(file, options);
      identical_machines::validate_makespan(std::any_cast<const Instance&>(loaded.instance));
      return loaded;
    };
  }
  forms.view = [view = forms.view](const Instance& instance, SolutionView machine_of) {
    ScheduleView shown = view(instance, machine_of);
    shown.objective_name = "makespan";
    return shown;
  };
  return forms;
}
