"""Puts the rows and columns of an MPS file in another order."""
import random
import re


def shuffled(text: str, seed: int) -> str:
    """Names must have no blanks. The objective stays the first row."""
    chance = random.Random(seed)
    sections = re.split(r"^(?=[A-Z])", re.sub(r"^(\*.*)?\n", "", text, flags=re.MULTILINE), flags=re.MULTILINE)
    for at, section in enumerate(sections):
        head, *lines = section.splitlines(keepends=True) or [""]
        if head.startswith("ROWS"):
            free = [line for line in lines if line.split()[0] == "N"]
            others = [line for line in lines if line.split()[0] != "N"]
            lines = free + chance.sample(others, len(others))
        elif head.startswith("COLUMNS"):
            columns = column_blocks(lines)
            lines = chance.sample(columns, len(columns))
        sections[at] = head + "".join(lines)
    return "".join(sections)


def column_blocks(lines: list[str]) -> list[str]:
    """Each integer column gets markers of its own."""
    marker = "    MARKER    'MARKER'                 '{}'\n"
    blocks: dict[tuple[str, bool], str] = {}
    is_integer = False
    for line in lines:
        if "'MARKER'" in line:
            is_integer = "'INTORG'" in line
        else:
            key = line.split()[0], is_integer
            blocks[key] = blocks.get(key, "") + line
    return [marker.format("INTORG") + block + marker.format("INTEND") if whole else block
            for (_, whole), block in blocks.items()]
