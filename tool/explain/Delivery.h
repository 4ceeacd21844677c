// Programs that look for their input, or leave their output, where the examples do not.
#pragma once

#include "explain/FirstRuns.h"

namespace yf::explain {

struct DeliveryFault {
  std::string symptom, advice;
};

std::optional<DeliveryFault> findDeliveryFault(const FirstRuns &firstRuns);

} // namespace yf::explain
