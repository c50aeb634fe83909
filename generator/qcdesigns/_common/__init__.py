"""What Python and the browser both know: the files in sentences/ and constants/.

Python reads them here. A build hands them to the browser as one module, which
site_src/js/compute/common.js reads through functions of the same names.
"""

import tomllib
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Literal

import orjson

Voice = Literal["shell", "page"]
_FOLDER = Path(__file__).parent
BROWSER_MODULE = "js/compute/common-data.js"


def say(name: str, /, **slots: object) -> str:
    """The sentence "topic.when" with its slots filled. The slot `count` chooses its number."""
    topic, _, when = name.partition(".")
    text = sentences(topic, "shell")[when]
    if isinstance(text, dict):
        text = text["one" if slots["count"] == 1 else "other"]
    return str(text.format_map(slots))


@cache
def constants(topic: str) -> SimpleNamespace:
    return SimpleNamespace(**_read("constants", topic))


@cache
def sentences(topic: str, voice: Voice) -> dict[str, Any]:
    """Where the shell names a flag and the page a control, a sentence has a text for each."""
    return {
        when: text[voice] if isinstance(text, dict) and voice in text else text
        for when, text in _read("sentences", topic).items()
    }


def topics(kind: str) -> list[str]:
    return sorted(path.stem for path in (_FOLDER / kind).glob("*.toml"))


def browser_module(voice: Voice = "page") -> bytes:
    data = {
        "sentences": {topic: sentences(topic, voice) for topic in topics("sentences")},
        # A report is worded as the shell words it, wherever it is saved.
        "shell": {
            f"{topic}.{when}": text
            for topic in topics("sentences")
            for when, text in sentences(topic, "shell").items()
            if text != sentences(topic, voice)[when]
        },
        "constants": {topic: vars(constants(topic)) for topic in topics("constants")},
    }
    return b"export default %b;\n" % orjson.dumps(data)


def _read(kind: str, topic: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / kind / f"{topic}.toml").read_text(encoding="utf-8"))
