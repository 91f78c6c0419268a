// SPDX-License-Identifier: MIT

#include "object/safetensors.h"

#include <cstdio>
#include <memory>

#include "support.h"

namespace mrf::test {
namespace {

constexpr std::string_view kHeader = R"({"__metadata__":{"format":"p\"t"},
  "a": {"dtype":"F32","shape":[2,1],"data_offsets":[4,12]},
  "b": {"dtype":"F16","shape":[2],"data_offsets":[0,4]}}  )";

std::string fileOf(std::string_view header, const std::vector<float> &values = {9, 1.5F, -2})
{
    const uint64_t length = header.size();
    return std::string(reinterpret_cast<const char *>(&length), sizeof length) +
           std::string(header) +
           std::string(reinterpret_cast<const char *>(values.data()),
                       values.size() * sizeof(float));
}

std::vector<float> tensorIn(const std::string &bytes, const std::string &name, size_t count)
{
    const std::shared_ptr<FILE> file(std::tmpfile(), std::fclose);
    std::fwrite(bytes.data(), 1, bytes.size(), file.get());
    std::fflush(file.get());
    return SafetensorsFile(fileno(file.get())).read(name, count);
}

TEST(Safetensors, ReadsATensorByItsName)
{
    EXPECT_EQ(tensorIn(fileOf(kHeader), "a", 2), (std::vector{1.5F, -2.0F}));
}

TEST(Safetensors, RefusesAnotherNameSizeOrTypeAndWhatIsNotANumber)
{
    EXPECT_THROW(tensorIn(fileOf(kHeader), "c", 2), std::runtime_error);
    EXPECT_THROW(tensorIn(fileOf(kHeader), "a", 3), std::runtime_error);
    EXPECT_THROW(tensorIn(fileOf(kHeader), "b", 1), std::runtime_error);
    EXPECT_THROW(tensorIn(fileOf(kHeader, {0, NAN, 0}), "a", 2), std::runtime_error);
}

TEST(Safetensors, RefusesEveryTruncatedFile)
{
    const std::string whole = fileOf(kHeader);
    for (size_t length = 0; length < whole.size(); ++length)
        EXPECT_THROW(tensorIn(whole.substr(0, length), "a", 2), std::runtime_error) << length;
}

TEST(Safetensors, NoDamagedHeaderGivesATensorBeyondTheData)
{
    Random random;
    int accepted = 0;
    for (int round = 0; round < 3000; ++round) {
        std::string header(kHeader);
        header[random.integer(0, static_cast<int>(header.size()) - 1)] =
            "019{}[]\",:\\-"[random.integer(0, 11)];
        try {
            for (const auto &[name, entry] : parseTensorTable(header, 12))
                ASSERT_TRUE(entry.begin <= entry.end && entry.end <= 12) << header;
            ++accepted;
        } catch (const std::runtime_error &) {
            continue;
        }
    }
    EXPECT_GT(accepted, 100);
}

} // namespace
} // namespace mrf::test
