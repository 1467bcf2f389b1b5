"""Writes the library's reference pages from `klapan functions --json`.

Usage: library_docs.py KLAPAN FOLDER
"""

import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path

NOTICE = "<!-- Written by `./dev docs` from the descriptors in engine/library. Do not edit. -->"
INTRODUCTION = """\
Names ignore case, and either name of a function works. An input in brackets may be left out. `T` is
the type of the variant that is called; the plain name picks the narrowest that fits. A block keeps
its memory under its instance number, and gets a memory of its own if the number is left out.
[compatibility.md](../compatibility.md) explains fidelity, and lists what was decided where the
manuals are silent."""
TYPES = {"b": "Лог", "i8": "Цел8", "i16": "Цел16", "i32": "Цел32", "r32": "Вещ32", "r64": "Вещ64",
         "str": "Строка", "generic": "T", "time": "TIME", "datetime": "DATETIME"}
KASKAD_TYPES = {**TYPES, "b": "BOOLEAN", "str": "STRING", "generic": "TYPE",
                **dict.fromkeys(["i8", "i16", "i32"], "INTEGER"), "r32": "FLOAT", "r64": "FLOAT"}
KASKAD_INTRODUCTION = """\
A function stands in an expression. A block is a statement, whose outputs (after `→`) are variables
that follow its inputs. `TYPE` is one type throughout a call. Either language can call the other's
functions; where names clash, its own wins. See [kaskad.md](../kaskad.md)."""
IEC_TYPES = {"b": "BOOL", "i8": "SINT", "u8": "USINT", "i16": "INT", "u16": "UINT", "i32": "DINT",
             "u32": "UDINT", "i64": "LINT", "u64": "ULINT", "r32": "REAL", "r64": "LREAL",
             "str": "STRING", "time": "TIME", "datetime": "DT", "generic": "ANY", "any": "ANY"}
IEC_INTRODUCTION = """\
Only IEC programs can call these. A block, whose outputs follow `→`, is called through a declared
instance; its pins and its memory are that instance's members. `ANY` is one type throughout a call.
`BYTE` to `LWORD` go wherever `USINT` to `ULINT` do, a `TOD` where a `TIME` does, and a `DATE` where
a `DT` does. Each conversion `A_TO_B` is described under `TO_B`. The behaviour is taken from the
source of the matiec compiler; the standard's own text was not at hand. See [iec.md](../iec.md)."""
LANGUAGES = {"krugol": ("КРУГОЛ", INTRODUCTION), "kaskad": ("Каскад", KASKAD_INTRODUCTION),
             "iec": ("IEC 61131-3", IEC_INTRODUCTION)}
TYPE_NAMES = {"krugol": TYPES, "kaskad": KASKAD_TYPES, "iec": IEC_TYPES}
WHOLE_WORD = 0xFFFFFFFF


def read_groups(klapan):
    """Maps each language and group to its functions, which hold their typed variants."""
    listing = subprocess.run([klapan, "functions", "--json"], check=True, stdout=subprocess.PIPE)
    groups = {}
    for entry in json.loads(listing.stdout):
        functions = groups.setdefault((entry["language"], entry["group"]), [])
        if entry["variant"] is None:
            functions.append({**entry, "variants": []})
        else:
            functions[-1]["variants"].append(entry)
    return groups


def escape(text):
    return re.sub(r"[\\`*|<\[]", r"\\\g<0>", text)


def paragraph(text):
    wrapped = "\n\n".join(
        textwrap.fill(escape(part), 100, break_long_words=False, break_on_hyphens=False)
        for part in text.split("\n\n"))
    # What happens to start a line must not start a list, a quotation or a heading.
    return re.sub(r"^(\d+(?=[.)] )|(?=[-+>#=]))", r"\1\\", wrapped, flags=re.MULTILINE)


def table(header, rows):
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def slug(title):
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


def names(item):
    return ", ".join(dict.fromkeys(item["names"]))


def is_krugol(function):
    return function["language"] == "krugol"


def type_name(function, type_id):
    return TYPE_NAMES[function["language"]].get(type_id, type_id)


def platforms(entry):
    firsts = [first.split("-") for first in entry["since"]]
    if [version for _, version in firsts] == ["0.0", "0.0"]:
        return "all"
    return ", ".join(f"every {kind}" if version == "0.0" else f"{kind} {version} and later"
                     for kind, version in firsts) or "Klapan only"


def parameter(function, pin):
    kind = type_name(function, pin["type"])
    # Каскад's manual names its pins in Latin letters.
    text = f"{kind} {pin['names'][0]}" if is_krugol(function) else f"{pin['names'][-1]}: {kind}"
    return (f"[{text}]" if pin["optional"] else text) + (", …" if pin["repeats"] else "")


def call(function):
    name, count = function["names"][0], len(function["outputs"])
    inputs, outputs = (", ".join(parameter(function, pin) for pin in function[side])
                       for side in ("inputs", "outputs"))
    if count == 0:
        return f"{name}({inputs})"
    if is_krugol(function):
        return f"({outputs}) = {name}({inputs})" if count > 1 else f"{outputs} = {name}({inputs})"
    if count > 1 or function["needs_instance"]:
        return f"{name}({inputs} → {outputs})"
    return f"{name}({inputs}): {type_name(function, function['outputs'][0]['type'])}"


def signature(function):
    lines = textwrap.fill(re.sub(r"(?<!,) ", "\0", call(function)), 100,
                          subsequent_indent="    ", break_long_words=False)
    return "```\n" + lines.replace("\0", " ") + "\n```"


def pin_rows(letter, function, side):
    for number, pin in enumerate(function[side], 1):
        default = f" (default {pin['default']:g})" if "default" in pin else ""
        yield [f"{letter}{number}", names(pin), type_name(function, pin["type"]),
               escape(pin["help"]) + default]


def bit_condition(bit):
    mask, value = bit["mask"], bit["value"]
    if mask == WHOLE_WORD:
        return f"= {value - 2**32 if value >= 2**31 else value}"
    if mask == value and mask & (mask - 1) == 0:
        return f"bit {mask.bit_length() - 1}"
    return f"& 0x{mask:X} = 0x{value:X}"


def function_blocks(function):
    yield f"## {names(function)}"
    yield paragraph(function["summary"])
    yield signature(function)
    yield paragraph(function["help"])
    pins = [*pin_rows("X", function, "inputs"), *pin_rows("Y", function, "outputs")]
    if pins:
        yield table(["pin", "names", "type", "meaning"], pins)
    for word in function["inputs"] + function["outputs"] + function["memory"]:
        if word["bits"]:
            yield table([names(word), "meaning"],
                        ([bit_condition(bit), escape(bit["label"])] for bit in word["bits"]))
    if function["memory"]:
        yield table(["memory", "type"],
                    ([names(field), type_name(function, field["type"])]
                     for field in function["memory"]))
    if function["variants"]:
        yield table(["variant", "T", "platforms"],
                    ([names(variant), type_name(function, variant["variant"]), platforms(variant)]
                     for variant in function["variants"]))
    types = ", ".join(type_name(function, kind) for kind in function["types"])
    facts = {"Also spelt": ", ".join(function["aliases"]),
             **({"Platforms": platforms(function)} if is_krugol(function) else {"Types": types}),
             "Fidelity": function["fidelity"], "Manual": function["section"]}
    yield paragraph(" ".join(f"{label}: {fact}." for label, fact in facts.items() if fact))


def page(title, blocks):
    return "\n\n".join([NOTICE, f"# {title}", *blocks]) + "\n"


def render(groups):
    """Maps each file's name to its text."""
    pages, index = {}, []
    for (language, group), functions in groups.items():
        name, introduction = LANGUAGES[language]
        if f"## {name}" not in index:
            index += [f"## {name}", introduction]
        stem = slug(group.removeprefix(f"{name} "))
        file = f"{stem}.md" if language == "krugol" else f"{language}-{stem}.md"
        blocks = (block for function in functions for block in function_blocks(function))
        pages[file] = page(group, ["[All functions](README.md)", *blocks])
        rows = ([f"[{names(function)}]({file}#{slug(names(function))})",
                 escape(function["summary"]), function["fidelity"]] for function in functions)
        index += [f"### [{group}]({file})", table(["function", "purpose", "fidelity"], rows)]
    return {"README.md": page("Function library", index), **pages}


def main(klapan, folder):
    pages = render(read_groups(klapan))
    folder.mkdir(parents=True, exist_ok=True)
    for path in folder.glob("*.md"):
        if path.name not in pages and path.read_text(encoding="utf-8").startswith(NOTICE):
            path.unlink()
    for name, text in pages.items():
        (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
