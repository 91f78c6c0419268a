// SPDX-License-Identifier: MIT

#pragma once

#include "detect/model/model_channel.h"
#include "object/object_model.h"

// The object model's requests and answers on a ModelChannel. What is not valid is Broken.
namespace mrf {

void sendRequest(const ModelChannel &channel, const ObjectRequest &request);
ObjectRequest receiveRequest(const ModelChannel &channel);

void sendMasks(const ModelChannel &channel, const std::vector<ObjectMask> &masks);
/// `side` is that of the request's picture.
std::vector<ObjectMask> receiveMasks(const ModelChannel &channel, int side);

} // namespace mrf
