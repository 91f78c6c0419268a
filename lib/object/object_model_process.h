// SPDX-License-Identifier: MIT

#pragma once

#include "detect/model/model_process.h"
#include "object/object_model.h"

namespace mrf {

/// The object model, in a child process.
class ObjectModelProcess : public ObjectModel {
public:
    /// Loads the makers' safetensors file, or throws std::runtime_error.
    explicit ObjectModelProcess(const std::string &path);

    std::vector<ObjectMask> run(const ObjectRequest &request, const std::stop_token &stop) override;

private:
    ModelProcess process_;
};

} // namespace mrf
