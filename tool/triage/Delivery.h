// Programs that look for their input, or leave their output, where the examples do not.
#pragma once

#include "triage/FirstLook.h"

namespace yf::triage {

struct DeliveryFault {
  std::string symptom, advice;
};

/// `succeeding` are the examples that expect no error, and `runs` the first runs of all.
std::optional<DeliveryFault> findDeliveryFault(const FirstLook &look,
                                               const std::vector<program::Trial> &runs,
                                               const std::vector<size_t> &succeeding);

} // namespace yf::triage
