#!/usr/bin/env python3
"""Renders the spoken cues in assets/voice with Piper. Needs `pip install piper-tts huggingface_hub`."""

import wave
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from piper import PiperVoice, SynthesisConfig

VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
WORDS = {
    "relax": "Relax.",
    "open": "Open.",
    "close": "Cloze.",  # Spelt so that it is the verb.
    "leave_hand": "Leave the hand as it is.",
    "reach": "Reach forward.",
    "lift": "Lift your arm.",
    "turn_palm": "Turn your palm.",
    "bend_wrist": "Bend your wrist.",
    "carry": "Carry it across.",
}
FOLDER = Path(__file__).resolve().parent.parent / "assets" / "voice"
AUDIBLE = 0.02
TAIL_S = 0.05


def main() -> None:
    model, config = (hf_hub_download("rhasspy/piper-voices", name) for name in (VOICE, f"{VOICE}.json"))
    voice = PiperVoice.load(model, config)
    # No noise, so that every run gives the same clips. Slow, for listeners with aphasia.
    settings = SynthesisConfig(length_scale=1.2, noise_scale=0.0, noise_w_scale=0.0)
    rate_hz = voice.config.sample_rate
    for name, text in WORDS.items():
        sound = np.concatenate([chunk.audio_float_array for chunk in voice.synthesize(text, settings)])
        # Silence before the word would make the voice later than the picture.
        audible = np.flatnonzero(np.abs(sound) > AUDIBLE)
        sound = sound[audible[0] : audible[-1] + int(TAIL_S * rate_hz)]
        with wave.open(str(FOLDER / f"{name}.wav"), "wb") as clip:
            clip.setnchannels(1)
            clip.setsampwidth(2)
            clip.setframerate(rate_hz)
            clip.writeframes((sound * 0.9 * 32767).astype("<i2").tobytes())
        print(f"{name}.wav: {len(sound) / rate_hz:.2f} s, {''.join(voice.phonemize(text)[0])}")


if __name__ == "__main__":
    main()
