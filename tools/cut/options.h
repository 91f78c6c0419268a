// SPDX-License-Identifier: MIT

#pragma once

#include "cut/marks.h"

namespace mrf::tools::cut {

enum class Quality { Fast, Balanced, Best };

/// What the output shows.
enum class Content { Alpha, Matte, Blur, Colour, Image, Redaction };
enum class Redaction { Blur, Pixelate, Black };
enum class Container { Mov, Mkv, Webm, Mp4, Pictures };

struct Options {
    std::string input;
    std::string output;
    Container container = Container::Mov;

    Marks marks;
    std::string marksFile;
    bool pick = false;
    Mark pickFrom{Mark::Kind::Point}; // the frame and the subject that the window starts with

    Content content = Content::Alpha;
    float blur = 0;
    uint32_t colour = 0;
    std::string image;
    Redaction redaction = Redaction::Blur;

    Position from;
    std::optional<Position> to;
    Quality quality = Quality::Balanced;
    double pictureRate = 25; // of an image sequence
};

/// Throws Failure for a command that cannot be right, whatever the files hold.
Options readOptions(int argc, char **argv);

} // namespace mrf::tools::cut
