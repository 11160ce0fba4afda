// Running independent tasks on threads, with progress reports and a way to stop them.
#pragma once

#include <functional>

#include "tvpkit/types.hpp"

namespace tvpkit {

struct Execution {
  Index threads = 1;
  // Called on the caller's thread about 20 times a second, and at the end, with the steps
  // finished so far. An exception from it stops the work and reaches the caller.
  std::function<void(Index)> watch;
};

// Runs task(0), ..., task(count - 1). The first exception stops the others and is rethrown.
void run_tasks(Index count, const Execution& execution, const std::function<void(Index)>& task);

// Inside a task: counts finished steps and leaves, by an exception, if the work must stop.
// Every long loop calls it. Outside a task it does nothing.
void heartbeat(Index finished_steps = 0);

}  // namespace tvpkit
