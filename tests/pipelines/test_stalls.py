# SPDX-License-Identifier: MIT
"""A pipeline that has stalled posts the reason, and one that is only paused posts nothing."""

import time
import unittest

from support import TIMEOUT, Gst

VIDEO = "videotestsrc pattern=ball ! video/x-raw,format=I420,width=64,height=48"
ELEMENT = "mrfpropagate name=m box=20,10,20,20"
PROBLEMS = Gst.MessageType.ERROR | Gst.MessageType.WARNING


class Stalls(unittest.TestCase):
    def start(self, launch, state=Gst.State.PLAYING):
        pipeline = Gst.parse_launch(launch)
        self.addCleanup(pipeline.set_state, Gst.State.NULL)
        pipeline.set_state(state)
        return pipeline.get_bus()

    def assertPosts(self, bus, words):
        deadline = time.monotonic() + TIMEOUT
        while time.monotonic() < deadline:
            message = bus.timed_pop_filtered(Gst.SECOND, PROBLEMS)
            if message and words in message.get_structure().get_value("gerror").message:
                return
        self.fail(f"no message contains: {words}")

    def test_each_stall_is_named(self):
        paused = self.start(f"{VIDEO} ! {ELEMENT} ! queue ! fakesink m.mask_src ! queue ! fakesink "
                            f"{VIDEO} ! m.mask_sink", Gst.State.PAUSED)
        stalls = {
            f"{VIDEO} ! {ELEMENT} ! fakesink appsrc ! m.mask_sink": "waiting for a mask",
            f"{ELEMENT} ! fakesink {VIDEO} ! m.mask_sink": "Only mask_sink is linked",
            f"appsrc ! {ELEMENT} ! fakesink {VIDEO} ! m.mask_sink": "waiting for video",
            f"{VIDEO} ! {ELEMENT} ! fakesink m.mask_src ! fakesink": "Put a queue",
        }
        for bus, words in [(self.start(launch), words) for launch, words in stalls.items()]:
            self.assertPosts(bus, words)
        self.assertIsNone(paused.timed_pop_filtered(Gst.SECOND, PROBLEMS))

    def test_separate_fields_are_refused_at_once(self):
        bus = self.start(f"{VIDEO} ! capssetter caps=video/x-raw,interlace-mode=fields ! "
                         f"{ELEMENT} ! fakesink")
        self.assertPosts(bus, "interlace-mode=fields is not supported")


if __name__ == "__main__":
    unittest.main()
