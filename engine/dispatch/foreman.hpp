#pragma once

#include "engine/dispatch/messages.hpp"
#include "engine/dispatch/progress.hpp"
#include "engine/mpi/world.hpp"

namespace fairgrid {

/// Says what the ranks do, and keeps what comes of it. An exception from `take` or `save` ends the
/// work in good order.
class Foreman {
 public:
  virtual ~Foreman() = default;

  /// For an idle rank, while so many others are busy. Nothing if it has to wait.
  virtual std::optional<Order> order_for(int rank, int busy) = 0;
  /// An update with an error gives all of the rank's tasks back.
  virtual void take(int rank, const Update& update) = 0;
  /// Journals what is due, or with `is_last` all. After a signal, rows that are held stay so.
  virtual void save(bool is_interrupted, bool is_last) = 0;
  [[nodiscard]] virtual bool is_done() const = 0;
  virtual void show(Progress& progress) const = 0;
};

using Remark = std::function<void(std::string_view)>;

/// Works on all ranks, this one too, until the foreman is done or a stop comes. A rank whose host
/// is at fault gets no more work, and if none is left, that fault is returned. Whatever it throws,
/// the other ranks are by then ready for their next order.
std::optional<std::string> lead_ranks(World& world, const Plan& plan, Foreman& foreman, Stop stop,
                                      const Remark& remark);

}  // namespace fairgrid
