# SPDX-License-Identifier: MIT
"""SAM 2.1 (Ravi and others, 2024) as the teacher: it follows boxed objects through a video."""

import cv2
import numpy as np
import torch
from transformers import Sam2VideoConfig, Sam2VideoModel
from transformers.models.sam2_video.modeling_sam2_video import Sam2VideoInferenceSession

from arrays import Array
from precision import mixed_precision

MODEL = "facebook/sam2.1-hiera-tiny"
MEAN, DEVIATION = np.array([0.485, 0.456, 0.406]), np.array([0.229, 0.224, 0.225])
BOX_CORNERS = [2, 3]  # the point labels that the model reads as a box
# Beside the first frame, it remembers this many. Each costs about as much as the image encoder.
RECENT_FRAMES = 2

Box = tuple[int, int, int, int]  # x, y, width and height


def load_model(side: int) -> Sam2VideoModel:
    """The published model takes 1024 pixels a side, which is ten times too slow on a CPU."""
    config = Sam2VideoConfig.from_pretrained(MODEL)
    vision = config.vision_config
    config.image_size = side
    config.prompt_encoder_config.image_size = side
    vision.backbone_config.image_size = [side, side]
    vision.backbone_feature_sizes = [[side // stride, side // stride] for stride in (4, 8, 16)]
    config.memory_attention_rope_feat_sizes = vision.backbone_feature_sizes[-1]
    return Sam2VideoModel.from_pretrained(MODEL, config=config).eval()


class Teacher:
    """Takes BGR frames in order. The boxes are on the first."""

    def __init__(self, model: Sam2VideoModel, boxes: list[Box]) -> None:
        self.model = model
        self.side: int = model.config.image_size
        self.boxes = boxes
        self.session = Sam2VideoInferenceSession(video_height=self.side, video_width=self.side,
                                                 dtype=torch.float32)
        self.frames = 0

    def prompt(self, size: tuple[int, ...]) -> None:
        for number, (x, y, width, height) in enumerate(self.boxes):
            corners = np.array([[x, y], [x + width, y + height]]) * self.side / size
            self.session.add_point_inputs(self.session.obj_id_to_idx(number), 0, {
                "point_coords": torch.tensor(corners[None, None], dtype=torch.float32),
                "point_labels": torch.tensor([[BOX_CORNERS]], dtype=torch.int32)})
        self.session.obj_with_new_inputs = list(range(len(self.boxes)))

    def __call__(self, frame: Array) -> list[Array]:
        """Each object's mask, as 0 or 255. No pixel belongs to two."""
        size = frame.shape[1::-1]
        if self.frames == 0:
            self.prompt(size)
        square = cv2.resize(frame, (self.side, self.side), interpolation=cv2.INTER_AREA)
        pixels = (cv2.cvtColor(square, cv2.COLOR_BGR2RGB) / 255 - MEAN) / DEVIATION
        with torch.inference_mode(), mixed_precision():
            result = self.model(self.session, self.frames,
                                torch.tensor(pixels, dtype=torch.float32).permute(2, 0, 1))
        for outputs in self.session.output_dict_per_obj.values():
            outputs["non_cond_frame_outputs"].pop(self.frames - RECENT_FRAMES, None)
        self.frames += 1
        logits = [cv2.resize(coarse[0].float().numpy(), size, interpolation=cv2.INTER_CUBIC)
                  for coarse in result.pred_masks]
        owner = np.argmax([np.zeros_like(logits[0]), *logits], axis=0)
        return [(owner == number + 1).astype("u1") * 255 for number in range(len(logits))]
