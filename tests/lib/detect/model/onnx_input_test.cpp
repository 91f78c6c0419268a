// SPDX-License-Identifier: MIT

#include "detect/model/onnx_input.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(OnnxInput, TheShapeIsReadAndEveryTruncationRefused)
{
    const auto field = [](int number, const std::string &bytes) {
        return std::string{static_cast<char>(number << 3 | 2), static_cast<char>(bytes.size())} +
               bytes;
    };
    const std::string shape = field(1, field(2, "N")) + field(1, "\x08\x80\x02");
    const std::string file =
        field(7, field(11, field(1, "in") + field(2, field(1, field(2, shape)))));
    EXPECT_EQ(onnxInputShape(file), (std::vector<int64_t>{0, 256}));
    for (size_t length = 0; length < file.size(); ++length)
        EXPECT_THROW(onnxInputShape(file.substr(0, length)), std::runtime_error);
}

} // namespace
} // namespace mrf::test
