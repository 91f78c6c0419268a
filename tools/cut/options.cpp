// SPDX-License-Identifier: MIT

#include "cut/options.h"

#include <map>

#include "common/option_values.h"
#include "cut/sequence.h"
#include "property_text.h"

namespace mrf::tools::cut {
namespace {

constexpr double kMaxRate = 1000;

struct Option {
    const char *name;
    const char *argument; // null for a switch
    const char *help;
};

constexpr std::array kOptions{
    Option{"at", "FRAME", "The frame of the marks that follow: from 0, or a time such as 2.5s"},
    Option{"subject", "N", "The subject of the marks that follow"},
    Option{"point", "X,Y", "A point on the subject"},
    Option{"not", "X,Y", "A point on what is not the subject"},
    Option{"box", "X,Y,W,H", "A box around the subject"},
    Option{"mask", "FILE", "A picture of the subject, white on black"},
    Option{"person", nullptr, "Find the person, in every shot"},
    Option{"pick", nullptr, "Mark frames in a window"},
    Option{"marks", "FILE", "Read marks from this file if it exists, and save all marks to it"},
    Option{"matte", nullptr, "Write the grey matte"},
    Option{"blur", "[STRENGTH]", "Blur the background; up to 1, or else 0.5"},
    Option{"color", "COLOR", "Replace it with RRGGBB, or a name such as green"},
    Option{"image", "FILE", "Replace it with a picture"},
    Option{"redact", "[HOW]", "Hide the subject instead: blur (the default), pixelate or black"},
    Option{"from", "FRAME", "The first frame to work on"},
    Option{"to", "FRAME", "The last frame to work on"},
    Option{"quality", "PRESET", "fast, balanced (the default) or best"},
    Option{"fps", "RATE", "The frame rate of an image sequence, or else 25"}};

using Given = std::vector<std::pair<std::string, std::string>>;

/// GOption would take a file's name as the optional value of the option before it.
std::vector<std::string> withOptionalValues(int argc, char **argv)
{
    std::vector<std::string> words(argv, argv + argc);
    for (size_t i = 1; i < words.size() && words[i] != "--"; ++i) {
        const std::string next = i + 1 < words.size() ? words[i + 1] : "";
        const bool isNumber =
            !next.empty() && next.find_first_not_of("0123456789.") == std::string::npos;
        if (words[i] == "--blur" && !isNumber)
            words[i] += "=0.5";
        else if (words[i] == "--redact" &&
                 (next.empty() || next[0] == '-' || next.find('.') != std::string::npos))
            words[i] += "=blur";
    }
    return words;
}

/// Returns the options in their order, and leaves the files' names in `words`.
Given parseWords(std::vector<std::string> &words)
{
    const auto store =
        +[](const char *name, const char *value, gpointer given, GError **) -> gboolean {
        static_cast<Given *>(given)->emplace_back(name + 2, value ? value : "");
        return TRUE;
    };
    std::vector<GOptionEntry> entries;
    entries.reserve(kOptions.size() + 1);
    for (const auto &[name, argument, help] : kOptions)
        entries.push_back({name, 0, argument ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG,
                           G_OPTION_ARG_CALLBACK, reinterpret_cast<gpointer>(store), help,
                           argument});
    entries.emplace_back();
    Given given;
    g_autoptr(GOptionContext) context = g_option_context_new("INPUT OUTPUT");
    g_option_context_set_summary(
        context, "Cuts a subject out of a video, or hides it. Mark it on any frame, and it is\n"
                 "tracked both ways from there. OUTPUT is .mov, .mkv, .webm or NAME%05d.png,\n"
                 "or without alpha also .mp4.");
    GOptionGroup *group = g_option_group_new(nullptr, nullptr, nullptr, &given, nullptr);
    g_option_group_add_entries(group, entries.data());
    g_option_context_set_main_group(context, group);

    std::vector<char *> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string &word) { return word.data(); });
    auto count = static_cast<int>(words.size());
    char **rest = pointers.data();
    GError *error = nullptr;
    if (!g_option_context_parse(context, &count, &rest, &error))
        throw Failure(std::string(Owned<GError>(error)->message) + ".");
    words = std::vector<std::string>(rest + 1, rest + count);
    std::erase(words, "--");
    return given;
}

void setContent(Options &options, Content content)
{
    if (options.content != Content::Alpha && options.content != content)
        throw Failure("Give only one of --matte, --blur, --color, --image and --redact.");
    options.content = content;
}

double parseRate(const std::string &text)
{
    char *end = nullptr;
    double rate = g_ascii_strtod(text.c_str(), &end);
    if (*end == '/')
        rate /= g_ascii_strtod(end + 1, &end);
    if (*end || !(rate >= 1 / kMaxRate && rate <= kMaxRate))
        refuse("fps", "a frame rate, such as 24 or 30000/1001", text);
    return rate;
}

void apply(Options &options, const std::string &name, const std::string &text)
{
    static const std::map<std::string, Content> kContents{{"matte", Content::Matte},
                                                          {"blur", Content::Blur},
                                                          {"color", Content::Colour},
                                                          {"image", Content::Image},
                                                          {"redact", Content::Redaction}};
    if (kContents.contains(name))
        setContent(options, kContents.at(name));
    if ((name == "image" || name == "marks") && text.empty())
        throw Failure("--" + name + " needs a file.");
    if (name == "pick")
        options.pick = true;
    else if (name == "marks")
        options.marksFile = pathOfLocation(text);
    else if (name == "blur")
        options.blur = static_cast<float>(parseStrength(name, text, false));
    else if (name == "color")
        options.colour = parseColour(text);
    else if (name == "image")
        options.image = pathOfLocation(text);
    else if (name == "redact")
        options.redaction =
            static_cast<Redaction>(parseChoice(name, text, {"blur", "pixelate", "black"}));
    else if (name == "from")
        options.from = Position::parse(name, text);
    else if (name == "to")
        options.to = Position::parse(name, text);
    else if (name == "quality")
        options.quality =
            static_cast<Quality>(parseChoice(name, text, {"fast", "balanced", "best"}));
    else if (name == "fps")
        options.pictureRate = parseRate(text);
}

Container containerFor(const std::string &output, Content content)
{
    static const std::map<std::string, Container> kContainers{{".mov", Container::Mov},
                                                              {".mkv", Container::Mkv},
                                                              {".webm", Container::Webm},
                                                              {".mp4", Container::Mp4},
                                                              {".png", Container::Pictures}};
    const auto found = kContainers.find(extensionOf(output));
    if (found == kContainers.end() ||
        (found->second == Container::Pictures && !NamePattern::of(output)))
        throw Failure("The format of \"" + output +
                      "\" is not known. Its name must end in .mov, "
                      ".mkv, .webm or .mp4, or be numbered like frame%05d.png.");
    if (found->second == Container::Mp4 && content == Content::Alpha)
        throw Failure(
            "An .mp4 file cannot hold alpha. Write .mov, .mkv, .webm or %05d.png, or give "
            "--matte, --blur, --color, --image or --redact.");
    return found->second;
}

} // namespace

Options readOptions(int argc, char **argv)
{
    std::vector<std::string> words = withOptionalValues(argc, argv);
    Options options;
    MarkParser parser;
    for (const auto &[name, text] : parseWords(words))
        if (!parser.parse(name, text))
            apply(options, name, text);
    if (words.size() != 2)
        throw Failure(words.size() < 2 ? "Give an input and an output."
                                       : "Unexpected argument \"" + words[2] + "\".");
    options.input = words[0];
    options.output = words[1];
    options.container = containerFor(options.output, options.content);
    options.marks = parser.marks();
    options.pickFrom = parser.next();
    if (!options.pick && !options.marks.empty() && !parser.unused().empty())
        throw Failure("No mark follows --" + parser.unused() +
                      ". Put it before the marks that it is for.");
    return options;
}

} // namespace mrf::tools::cut
