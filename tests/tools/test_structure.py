"""The rules of docs/architecture.md, checked on the sources.

Each rule maps {path: text} to its breaches, so it is also tried on a few lines that break it.
"""

import graphlib
import os
import re
import unittest
from pathlib import Path

import tap

ROOT = Path(os.environ["KLAPAN_SOURCE_ROOT"])
MAP = (ROOT / "docs" / "architecture.md").read_text("utf-8").split("```")[1]
ENGINE = [f"engine/{name}" for name in re.findall(r"^  (\w+)/ ", MAP, re.MULTILINE)]
LAYERS = [*ENGINE, "simio", "ui", "app"]  # the lowest first
SOURCES = {str(path.relative_to(ROOT)): path.read_text("utf-8")
           for top in ("engine", "simio", "ui", "app") for path in (ROOT / top).rglob("*.[ch]")}

# A file or folder, and the start of what it includes although that closes a circle of folders.
TURNS_BACK = {
    ("engine/lang/language.c", "engine/lang/"): "it lists the front ends and runs the passes",
    ("engine/lang/tree.c", "engine/lang/iec/syntax.h"): "a tree frees its IEC declarations",
    ("engine/lang/check/", "engine/lang/iec/checker.h"): "they are two halves of one checker",
    ("engine/library/catalogue.c", "engine/library/iec/conversions.h"): "it finds A_TO_B names",
    ("ui/operator/kl-operator-window.c", "ui/training/"): "it has the trainee's pane in it",
    ("ui/operator/kl-operator-window.c", "ui/desk/"): "it closes the instructor's desk",
}
# They pass on pointers to structures of higher layers, and never look inside.
PASS_POINTERS = ["engine/base/host.h", "engine/base/service.h"]


def get_code(text):
    return re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])\'', "", text, flags=re.DOTALL)


def get_rank(path):
    """What is in no layer, such as the tests, is above them all."""
    return next((rank for rank, layer in enumerate(LAYERS) if path.startswith(layer + "/")),
                len(LAYERS))


def list_includes(sources):
    return [(path, header) for path, text in sources.items()
            for header in re.findall(r'^\s*#\s*include\s*"(.*)"', text, re.MULTILINE)]


def find_circle(edges):
    sorter = graphlib.TopologicalSorter()
    for user, used in edges:
        if user != used:
            sorter.add(user, used)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return sorted(set(error.args[1]))
    return []


def find_upward_includes(sources):
    return [(path, header) for path, header in list_includes(sources)
            if get_rank(header) > get_rank(path) or ".." in header]


def find_circle_of_headers(sources):
    return find_circle(list_includes(sources))


def find_circle_of_folders(sources, allowed=()):
    return find_circle(
        (os.path.dirname(path), os.path.dirname(header)) for path, header in list_includes(sources)
        if not any(path.startswith(user) and header.startswith(used) for user, used in allowed))


def find_upward_declarations(sources):
    """Files that name a higher layer's structure, and so need not include it."""
    code = {path: get_code(text) for path, text in sources.items()}
    homes = {name: path for path, text in code.items()
             for name in re.findall(r"\bstruct (\w+) \{", text)}
    return sorted(path for path, text in code.items() if any(
        get_rank(homes.get(name, path)) > get_rank(path)
        for name in re.findall(r"\bstruct (Kl\w+)", text)))


def find_toolkit_uses(sources):
    """The models have GTK's text buffers and lists, which need no display, but no widgets."""
    toolkit = re.compile(r"<(gtk|gdk|gsk|adwaita)|\b(Gtk|Gdk|Gsk|Adw)[A-Z]|\b(gtk|gdk|gsk|adw)_")
    widgets = re.compile(r"<adwaita|\bAdw[A-Z]|\badw_|\bGtk(Widget|Window)|\bgtk_(widget|window)_")
    banned = {"engine/": toolkit, "simio/": toolkit, "app/cli/": toolkit, "app/klapan.c": toolkit,
              "ui/model/": widgets}
    return [path for path, text in sources.items() for start, pattern in banned.items()
            if path.startswith(start) and pattern.search(get_code(text))]


def find_mutable_globals(sources):
    """Apart from what is set once, and the flags of a program's signal handlers."""
    code = {path: get_code(text) for path, text in sources.items()}
    functions = {name for text in code.values()
                 for name in re.findall(r"^typedef [\w *]+?(\w+)\(", text, re.MULTILINE)}
    definition = re.compile(r"^(?!typedef|extern|(?:struct|union|enum) \w+;)"
                            r"((?:\w| +static )(?:[\w *]|\{[^{}]*\})*?[ *]+)(\w+)"
                            r"(?:\[[^\]\n]*\])*(?: =|[;,])", re.MULTILINE)
    found = []
    for path, text in code.items():
        for kind, name in definition.findall(text):
            words = set(re.sub(r"\{.*\}", "", kind, flags=re.DOTALL).split("*")[-1].split())
            is_flag = "sig_atomic_t" in words and path.startswith("app/")
            if not is_flag and not words & {"const", "GOnce", *functions}:
                found.append((path, name))
    return found


def find_unexplained_headers(sources):
    return [path for path, text in sources.items()
            if path.endswith(".h") and not text.startswith("/* ")]


def including(*chain):
    """Files of which each includes the next."""
    return {path: f'#include "{header}"\n' for path, header in zip(chain, chain[1:])}


class Product(unittest.TestCase):
    def test_the_map_has_every_folder_of_the_engine(self):
        folders = {str(path.relative_to(ROOT)) for path in (ROOT / "engine").iterdir()
                   if path.is_dir()}
        self.assertEqual(set(ENGINE), folders)

    def test_includes_run_one_way(self):
        self.assertEqual(find_upward_includes(SOURCES), [])

    def test_headers_form_no_circle(self):
        self.assertEqual(find_circle_of_headers(SOURCES), [])

    def test_folders_form_no_circle(self):
        self.assertEqual(find_circle_of_folders(SOURCES, TURNS_BACK), [])

    def test_each_allowed_turn_is_needed(self):
        for turn in TURNS_BACK:
            others = TURNS_BACK.keys() - {turn}
            self.assertNotEqual(find_circle_of_folders(SOURCES, others), [], turn)

    def test_no_declaration_dodges_the_order(self):
        self.assertEqual(find_upward_declarations(SOURCES), PASS_POINTERS)

    def test_the_toolkit_stays_in_the_studio(self):
        self.assertEqual(find_toolkit_uses(SOURCES), [])

    def test_nothing_global_is_mutable(self):
        self.assertEqual(find_mutable_globals(SOURCES), [])

    def test_each_header_starts_with_its_job(self):
        self.assertEqual(find_unexplained_headers(SOURCES), [])


class Breaches(unittest.TestCase):
    def test_upward_includes(self):
        for pair in [("engine/base/a.c", "engine/vm/b.h"), ("engine/mimic/a.c", "simio/sim/b.h"),
                     ("simio/a.c", "ui/model/b.h"), ("ui/a.c", "app/b.h"), ("app/a.c", "tests/b.h"),
                     ("engine/base/a.c", "engine/base/../vm/b.h")]:
            self.assertEqual(find_upward_includes(including(*pair)), [pair])

    def test_circles(self):
        self.assertEqual(find_circle_of_headers(including("a.h", "b.h", "c.h", "a.h")),
                         ["a.h", "b.h", "c.h"])
        sources = including("x/a.c", "y/b.h", "x/c.h")
        self.assertEqual(find_circle_of_headers(sources), [])
        self.assertEqual(find_circle_of_folders(sources), ["x", "y"])

    def test_upward_declarations(self):
        sources = {"engine/base/a.h": "typedef struct KlHigh KlHigh;",
                   "engine/vm/b.c": "struct KlHigh {\n};", "ui/c.h": "struct KlHigh;"}
        self.assertEqual(find_upward_declarations(sources), ["engine/base/a.h"])

    def test_toolkit_uses(self):
        sources = {"engine/base/a.c": "#include <gtk/gtk.h>", "app/cli/b.c": "GdkRGBA c;",
                   "ui/model/c.c": "GtkWidget *w;", "ui/model/d.c": "GtkTextIter i;"}
        self.assertEqual(find_toolkit_uses(sources), list(sources)[:3])

    def test_mutable_globals(self):
        for text in ["int x;", "static int x = 1;", "void f(void) {\n  static char x[9];\n}",
                     "static const char *x[] = { 0 };", "static volatile sig_atomic_t x;",
                     "static struct {\n  const char *name;\n} x[2];", "GHashTable *x;"]:
            self.assertEqual(find_mutable_globals({"a.c": text}), [("a.c", "x")], text)

    def test_unexplained_headers(self):
        self.assertEqual(find_unexplained_headers({"a.h": "#pragma once\n"}), ["a.h"])


tap.main()
