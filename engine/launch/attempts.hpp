// What launches hand on to each other besides rows, in a file beside the output: which runs were
// under way when a launch died, and which have been tried again under --retry-failed.
#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "io/job/plan.hpp"

namespace fairgrid {

struct Suspect {
  /// How many launches died while it was under way.
  int deaths = 0;
  /// It is taken for their cause, and gets a row without running again.
  bool is_blamed = false;

  /// The message of that row.
  [[nodiscard]] std::string blame() const;
};

class Attempts {
 public:
  /// Reads the file, and adds what the output's journal and batch log show. Changes nothing.
  /// What was found with other limits or programs than the job's is forgotten.
  Attempts(std::filesystem::path output, const Job& job);

  /// For the holder of the lock, before it folds the journal in. With nothing to keep, it removes
  /// the file.
  void save() const;

  [[nodiscard]] const std::map<Key, Suspect>& suspects() const { return suspects_; }

  /// A retry lasts over launches, until one ends with nothing left to do.
  void set_retrying(bool retrying);
  [[nodiscard]] bool is_retrying() const { return is_retrying_; }
  [[nodiscard]] bool was_retried(Key run) const { return retried_.contains(run); }

 private:
  void read_file();
  void take_in_journal();

  std::filesystem::path output_;
  Key conditions_;
  std::map<Key, Suspect> suspects_;
  bool is_retrying_ = false;
  std::set<Key> retried_;
};

}  // namespace fairgrid
