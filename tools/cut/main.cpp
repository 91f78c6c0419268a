// SPDX-License-Identifier: MIT

// mrf-cut: from a marked video file to a cut-out or a redaction.

#include <clocale>
#include <csignal>

#include "common/program.h"
#include "cut/job.h"
#include "cut/progress.h"

int main(int argc, char **argv)
{
    using namespace mrf::tools;
    std::setlocale(LC_ALL, "");
    g_set_prgname("mrf-cut");
    cut::Options options;
    try {
        options = cut::readOptions(argc, argv);
    } catch (const std::exception &error) {
        warn(std::string(error.what()) + " See mrf-cut --help.");
        return 2;
    }
    std::string problem = "Stopped. The output was not written.";
    try {
        gst_init(nullptr, nullptr);
        catchSignals();
        cut::run(std::move(options));
        return 0;
    } catch (const cut::Cancelled &) {
    } catch (const std::exception &error) {
        if (stopSignal() == 0)
            problem = error.what();
    }
    warn(problem);
    // So that a shell's loop stops too.
    if (stopSignal() != 0) {
        std::signal(stopSignal(), SIG_DFL);
        std::raise(stopSignal());
    }
    return 1;
}
