#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Keys a camera, and takes commands on standard input, one to a line.

  off, on          the effect
  blur             the original background, blurred
  image FILE       a picture behind the person
  video SOURCE     a video behind the person, such as: videotestsrc is-live=true
  camera SOURCE    another camera, such as: v4l2src device=/dev/video2
  matte            prints how much of the frame is shown
  quit
"""

import argparse
import os
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst  # noqa: E402

PIPELINE = """
    mrfpropagate name=keyer auto-seed=person fade-in=150 ! mrfbackground name=background
    light-wrap=0.4 backdrop-blur=0.15 ! videoconvert ! queue ! {sink}
    keyer.mask_src ! queue leaky=downstream max-size-buffers=1 !
    appsink name=matte max-buffers=1 drop=true wait-on-eos=false sync=false async=false"""
PRESENCES = {"absent": "nobody in view", "present": "somebody in view"}


class Application:
    """Every method runs on the main thread."""

    def __init__(self, camera: str, sink: str) -> None:
        self.loop = GLib.MainLoop()
        self.status = 0
        self.pipeline = Gst.parse_launch(PIPELINE.format(sink=sink))
        self.keyer = self.pipeline.get_by_name("keyer")
        self.background = self.pipeline.get_by_name("background")
        self.sources: dict[str, Gst.Element] = {}
        self.set_camera(camera)
        self.pipeline.get_bus().add_watch(GLib.PRIORITY_DEFAULT, self.on_message)

    def remove(self, name: str) -> None:
        if source := self.sources.pop(name, None):
            # Otherwise a state change of the pipeline, on another thread, could start it again.
            source.set_locked_state(True)
            source.set_state(Gst.State.NULL)
            self.pipeline.remove(source)

    def add(self, name: str, source: Gst.Element, pad: Gst.Pad) -> None:
        self.sources[name] = source
        self.pipeline.add(source)
        source.get_static_pad("src").link(pad)
        source.sync_state_with_parent()

    @staticmethod
    def decoded(launch: str) -> Gst.Element:
        # The ghost pad is made by hand, since decodebin links to the queue only later.
        source = Gst.parse_bin_from_description(f"{launch} ! decodebin ! queue name=last", False)
        source.add_pad(Gst.GhostPad.new("src", source.get_by_name("last").get_static_pad("src")))
        return source

    def set_camera(self, launch: str) -> None:
        source = self.decoded(f"{launch} ! video/x-raw;image/jpeg")
        self.remove("camera")
        self.add("camera", source, self.keyer.get_static_pad("sink"))

    def set_video(self, launch: str | None) -> None:
        # The pad goes first, which frees a source that is waiting in it.
        if pad := self.background.get_static_pad("backdrop_sink"):
            self.background.release_request_pad(pad)
        self.remove("video")
        if launch:
            source = self.decoded(launch)
            self.add("video", source, self.background.request_pad_simple("backdrop_sink"))

    def print_matte(self) -> None:
        if sample := self.pipeline.get_by_name("matte").emit("try-pull-sample", Gst.SECOND):
            # GRAY8, whose rows are padded to a multiple of four bytes.
            levels = sample.get_buffer().extract_dup(0, sample.get_buffer().get_size())
            print(f"{sum(levels) / 255 / len(levels):.0%} shown", flush=True)

    def obey(self, command: str, argument: str) -> None:
        if command in ("off", "on"):
            self.keyer.set_property("enabled", command == "on")
        elif command in ("blur", "image"):
            if command == "image":
                self.background.set_property("location", argument)
            Gst.util_set_object_arg(self.background, "mode", command)
            self.set_video(None)
        elif command == "video":
            self.set_video(argument)
        elif command == "camera":
            self.set_camera(argument)
        elif command == "matte":
            self.print_matte()
        elif command == "quit":
            self.loop.quit()
        else:
            print(__doc__, file=sys.stderr)

    def on_input(self, descriptor: int, _condition: GLib.IOCondition) -> bool:
        text = os.read(descriptor, 65536).decode()
        for line in text.splitlines():
            try:
                self.obey(*line.strip().partition(" ")[::2])
            except GLib.Error as error:
                print(error.message, file=sys.stderr)
        return bool(text)

    def on_message(self, _bus: Gst.Bus, message: Gst.Message) -> bool:
        # A source may fail as it is taken out, which is no fault of what remains.
        if not message.src.has_as_ancestor(self.pipeline):
            return True
        if message.type == Gst.MessageType.WARNING:
            print(message.parse_warning()[0].message, file=sys.stderr)
        elif message.type == Gst.MessageType.ERROR:
            print(message.parse_error()[0].message, file=sys.stderr)
            self.status = 1
            self.loop.quit()
        elif message.type == Gst.MessageType.EOS:
            self.loop.quit()
        elif message.type == Gst.MessageType.LATENCY:
            self.pipeline.recalculate_latency()
        elif message.type == Gst.MessageType.ELEMENT and message.has_name("mrfpropagate-presence"):
            if text := PRESENCES.get(message.get_structure().get_string("presence")):
                print(text, flush=True)
        return True

    def run(self) -> int:
        GLib.io_add_watch(sys.stdin.fileno(), GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP,
                          self.on_input)
        self.pipeline.set_state(Gst.State.PLAYING)
        try:
            self.loop.run()
        finally:
            self.pipeline.set_state(Gst.State.NULL)
        return self.status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--camera", default="v4l2src")
    parser.add_argument("--sink", default="autovideosink")
    arguments = parser.parse_args()
    Gst.init(None)
    try:
        return Application(arguments.camera, arguments.sink).run()
    except GLib.Error as error:
        print(error.message, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
