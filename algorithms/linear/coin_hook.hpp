#pragma once

namespace fairgrid {

/// Called before a model goes to Clp or Cbc, whose assertions can abort the process. A front end
/// that has to outlive that throws from here, and solves again in another process.
inline thread_local void (*before_coin)() = nullptr;

}  // namespace fairgrid
